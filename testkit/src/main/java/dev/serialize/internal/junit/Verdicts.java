package dev.serialize.internal.junit;

import dev.serialize.internal.suite.TestResult;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The tests that have failed in this JVM. A build that runs one again gets the same failure: a new
 * seed might miss it, and the build would then call the test flaky and pass.
 */
final class Verdicts {
  /** By class and ID, since another loader may bring a class that has been mended. */
  private static final Map<List<Object>, Judgement> FAILED = new ConcurrentHashMap<>();

  private Verdicts() {}

  static @Nullable Judgement earlier(TestCase test) {
    return FAILED.get(List.of(test.type(), test.id));
  }

  static boolean hasThrown(Throwable thrown) {
    return FAILED.values().stream().anyMatch(judgement -> judgement.thrown() == thrown);
  }

  /** Gives a test its last word, and puts that into the summary. */
  static Judgement publish(TestCase test, Judgement found) {
    Judgement judgement = test.known.apply(found);
    if (judgement.isTrouble()) {
      FAILED.put(List.of(test.type(), test.id), judgement);
      TestResult result = judgement.result();
      result.failure = KnownFailures.nameOf(result);
      if (result.file == null) {
        String outermost =
            test.classes.get(0).getName().replace('.', '/').replaceFirst("\\$.*", "");
        result.file = Suite.REPOSITORY.find(outermost + ".java", test.type().getClassLoader());
      }
    }
    judgement.publish();
    return judgement;
  }
}
