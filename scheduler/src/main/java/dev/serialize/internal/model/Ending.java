package dev.serialize.internal.model;

import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * How a run ended.
 *
 * @param kind of the failure; null for a pass or a run that was given up
 * @param message the same whenever the seed is; empty for a pass
 * @param signature equal for failures that are the same bug
 * @param culprits the threads concerned; for a deadlock, in the order of the cycle
 */
public record Ending(
    Verdict verdict,
    @Nullable Kind kind,
    String message,
    String signature,
    List<Task> culprits,
    @Nullable Throwable thrown) {

  public static final Ending PASS = new Ending(Verdict.PASS, null, "", "", List.of(), null);

  public static Ending failure(Kind kind, String message, String signature, List<Task> culprits) {
    return new Ending(Verdict.FAIL, kind, message, kind.label() + " " + signature, culprits, null);
  }

  public static Ending exception(Task task, Throwable thrown, String message, String signature) {
    return new Ending(Verdict.FAIL, Kind.EXCEPTION, message, signature, List.of(task), thrown);
  }

  public static Ending inconclusive(String why) {
    return new Ending(Verdict.INCONCLUSIVE, null, why, why, List.of(), null);
  }

  /** The kinds of failure. */
  public enum Kind {
    EXCEPTION,
    DEADLOCK,
    DORMANCY,
    LIVELOCK,
    RACE,
    EXIT,
    INVARIANT;

    public String label() {
      return name().toLowerCase(Locale.ROOT);
    }
  }
}
