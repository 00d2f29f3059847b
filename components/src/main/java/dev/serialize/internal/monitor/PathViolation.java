package dev.serialize.internal.monitor;

import dev.serialize.internal.model.FailureKind;
import java.util.List;

/**
 * Something that is wrong at the end of a path.
 *
 * @param name of the requirement or the operation
 * @param key equal for those that are the same bug
 * @param story the path in words
 */
public record PathViolation(
    FailureKind kind,
    boolean isError,
    String name,
    String key,
    String message,
    List<String> story) {
  /** Whether the object is broken, so that what follows would only repeat the news. */
  boolean endsPath() {
    return isError && kind != FailureKind.DORMANCY;
  }

  PathViolation asWarning(String why) {
    return new PathViolation(kind, false, name, key, message + why, story);
  }
}
