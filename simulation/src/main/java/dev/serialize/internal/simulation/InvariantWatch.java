package dev.serialize.internal.simulation;

import dev.serialize.internal.model.Scheduler;
import dev.serialize.internal.model.Watches;
import dev.serialize.internal.options.Durations;
import dev.serialize.internal.text.Text;
import dev.serialize.internal.watch.Evaluator;
import dev.serialize.internal.watch.Period;
import dev.serialize.internal.watch.Violations;
import java.util.concurrent.Callable;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** A condition that must hold, or be restored within a grace time. */
public final class InvariantWatch implements Watches.Watch {
  private static final long HOLDS = -1;

  private final Scheduler scheduler;
  private final Evaluator evaluator;
  private final String title;
  private final Callable<Boolean> condition;
  private @Nullable Period period;
  private long grace;
  private long brokenSince = HOLDS;
  private long checkedAt;
  private boolean putOff;

  public InvariantWatch(
      Scheduler scheduler, Evaluator evaluator, String name, BooleanSupplier condition) {
    this.scheduler = scheduler;
    this.evaluator = evaluator;
    title = "invariant " + Text.quote(name);
    this.condition = condition::getAsBoolean;
    checkedAt = scheduler.clock.now();
  }

  public void setPeriod(long nanos) {
    period = new Period(scheduler.clock.now(), nanos);
  }

  public void setGrace(long nanos) {
    grace = nanos;
  }

  @Override
  public void observe(long now, long next) {
    if (period == null) {
      // What is false now stays false until the next step.
      if (check(now) && brokenSince != HOLDS && brokenSince + grace < next) {
        fail(Math.max(now, brokenSince + grace));
      }
      return;
    }
    while (period.isDue(next) && scheduler.ending() == null) {
      long time = period.time(now);
      if (!check(time)) {
        return;
      }
      period.done(time);
    }
  }

  @Override
  public String doubt() {
    return putOff && checkedAt < scheduler.clock.now() / 2
        ? title + " was put off for most of a run, because a lock that it needs was held"
        : "";
  }

  /** Returns false if the check was put off. */
  private boolean check(long time) {
    Boolean holds;
    try {
      holds = evaluator.look(condition, time);
    } catch (Exception | AssertionError e) {
      scheduler.stop(Violations.of(scheduler, title, "threw " + e, time));
      return false;
    }
    putOff = holds == null;
    if (holds != null) {
      checkedAt = time;
      brokenSince = holds ? HOLDS : brokenSince == HOLDS ? time : brokenSince;
      if (!holds && (grace == 0 || time > brokenSince + grace)) {
        fail(time);
      }
    }
    return holds != null;
  }

  private void fail(long time) {
    String how =
        grace == 0
            ? "is false"
            : "has been false since "
                + Violations.time(brokenSince)
                + ", beyond its grace of "
                + Durations.format(grace)
                + ",";
    evaluator.showReads();
    scheduler.stop(Violations.of(scheduler, title, how, time));
  }
}
