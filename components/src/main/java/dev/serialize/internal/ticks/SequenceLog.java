package dev.serialize.internal.ticks;

import dev.serialize.internal.model.Ending;
import dev.serialize.internal.model.FailureKind;
import dev.serialize.internal.model.Task;
import dev.serialize.internal.model.Verdict;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The test cases and errors of one run of a sequence. */
public final class SequenceLog {
  private static final int MAX_ERRORS = 100;
  private static final int IN_MESSAGE = 3;

  public final List<TickError> errors = new ArrayList<>();
  public long cases;

  /** How the run ends because of the errors so far; null if there are none. */
  @Nullable Ending failure;

  /** The first error decides the kind of the failure. */
  Ending add(TickError error, FailureKind kind, Task task, @Nullable Throwable thrown) {
    if (errors.size() < MAX_ERRORS) {
      errors.add(error);
    }
    String message =
        errors.stream().limit(IN_MESSAGE).map(TickError::toString).collect(Collectors.joining("; "))
            + (errors.size() > IN_MESSAGE ? "; and " + (errors.size() - IN_MESSAGE) + " more" : "");
    String signature =
        kind.label() + " " + error.category() + " " + error.line() + " " + error.thread();
    failure =
        failure == null
            ? new Ending(Verdict.FAIL, kind, message, signature, List.of(task), thrown)
            : new Ending(
                Verdict.FAIL,
                failure.kind(),
                message,
                failure.signature(),
                failure.culprits(),
                failure.thrown());
    return failure;
  }
}
