package dev.serialize.internal.junit;

import dev.serialize.internal.session.Subject;
import java.util.List;

/** A way to execute a test, which another JVM can take too. */
interface TestSubject extends Subject {
  /** What {@link TestMain} makes it from. */
  List<String> words();
}
