package dev.serialize.internal.simulation;

import dev.serialize.internal.model.Ending;
import dev.serialize.internal.model.Scheduler;
import dev.serialize.internal.model.Task;
import java.math.BigDecimal;
import java.util.List;

/** The failures of kind {@code invariant}. */
final class Violations {
  private Violations() {}

  static Ending of(Scheduler scheduler, String subject, String how, long time) {
    return of(scheduler, subject, how, time, "");
  }

  static Ending of(Scheduler scheduler, String subject, String how, long time, String more) {
    Task last = scheduler.current();
    return Ending.failure(
        Ending.Kind.INVARIANT,
        subject + " " + how + " at model time " + time(time) + more,
        subject,
        last.hasEnded() || last.isJvm() ? List.of() : List.of(last));
  }

  /** Exact, in seconds. */
  static String time(long nanos) {
    return seconds(nanos) + " s";
  }

  static String seconds(long nanos) {
    return BigDecimal.valueOf(nanos, 9).stripTrailingZeros().toPlainString();
  }
}
