package dev.serialize.internal.watch;

import dev.serialize.internal.model.Ending;
import dev.serialize.internal.model.FailureKind;
import dev.serialize.internal.model.Scheduler;
import dev.serialize.internal.model.Task;
import java.math.BigDecimal;
import java.util.List;

/** The failures of kind {@code invariant}. */
public final class Violations {
  private Violations() {}

  public static Ending of(Scheduler scheduler, String subject, String how, long time) {
    return of(scheduler, subject, how, time, "");
  }

  public static Ending of(Scheduler scheduler, String subject, String how, long time, String more) {
    Task last = scheduler.current();
    return Ending.failure(
        FailureKind.INVARIANT,
        subject + " " + how + " at model time " + time(time) + more,
        subject,
        last.hasEnded() || last.isJvm() ? List.of() : List.of(last));
  }

  /** Exact, in seconds. */
  public static String time(long nanos) {
    return seconds(nanos) + " s";
  }

  public static String seconds(long nanos) {
    return BigDecimal.valueOf(nanos, 9).stripTrailingZeros().toPlainString();
  }
}
