package dev.serialize.internal.analysis;

import dev.serialize.internal.model.JdkObject;
import dev.serialize.internal.model.Names;
import dev.serialize.internal.model.Shadow;
import dev.serialize.internal.model.Site;
import dev.serialize.internal.result.Tally;
import java.util.List;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Two accesses to one place in an object, one of them a write, that nothing orders. */
record Race(Shadow target, Access first, Access second) {
  /** Whether the user's own code is in it, other than by a sound idiom. */
  boolean concernsUser() {
    return (first.site().own || second.site().own) && !(isSound(first) && isSound(second));
  }

  private static boolean isSound(Access access) {
    return !access.write() || access.site().sound;
  }

  /** The JDK object inside which the race is; null if it is on the program's own field or array. */
  @Nullable JdkObject jdkObject() {
    JdkObject whole = first.inner() != null || second.inner() != null ? target.whole : null;
    return whole == null || whole.self.hasElements() ? null : whole;
  }

  String key() {
    return subject() + new TreeSet<>(List.of(first.site().toString(), second.site().toString()));
  }

  String subject() {
    JdkObject object = jdkObject();
    if (object != null) {
      return Tally.JDK_OBJECT + object.className;
    }
    String type = target.typeName();
    return type.endsWith("[]")
        ? "an element of " + type
        : type.replaceFirst("\\.class$", "") + "." + second.site().subject;
  }

  String describe() {
    Names names = new Names();
    JdkObject object = jdkObject();
    return subject()
        + " is "
        + describe(first, names)
        + " and "
        + describe(second, names)
        + ", with nothing to order the two"
        + (object == null ? "" : "; " + object.className + " is not thread-safe");
  }

  private static String describe(Access access, Names names) {
    Site inner = access.inner();
    String how =
        inner != null
            ? (access.write() ? "changed" : "read") + " (" + access.site().subject + ")"
            : access.write() ? "written" : "read";
    String locks =
        access.locks().isEmpty()
            ? "no lock"
            : access.locks().stream().map(names::of).distinct().collect(Collectors.joining(", "));
    return how
        + " by \""
        + access.task().label()
        + "\" at "
        + access.site()
        + (inner == null ? "" : ", inside " + inner)
        + " (holding "
        + locks
        + ")";
  }
}
