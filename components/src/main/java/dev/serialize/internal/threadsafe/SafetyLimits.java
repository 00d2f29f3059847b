package dev.serialize.internal.threadsafe;

import dev.serialize.internal.model.Limit;
import dev.serialize.internal.options.Option;
import dev.serialize.internal.options.Options;
import java.util.concurrent.TimeUnit;

/** The time and the runs that the check of one class may take. */
record SafetyLimits(Options options, Limit time) {
  private static final long DEFAULT_NANOS = TimeUnit.SECONDS.toNanos(30);
  private static final int MIN_RUNS = 30_000;
  private static final int MAX_RUNS = 500_000;

  /** Runs for each pair of methods, within those bounds. */
  private static final int RUNS_A_PAIR = 1500;

  SafetyLimits(Options options) {
    this(options, options.limit(DEFAULT_NANOS));
  }

  boolean areGiven() {
    return options.has(Option.RUNS) || options.has(Option.TIME);
  }

  long nanosLeft() {
    return Math.min(time.nanosLeft(), Long.MAX_VALUE / 2);
  }

  boolean hasTime() {
    return time.hasTime();
  }

  /** In a sweep the time is only the most that a class may take, so a small one ends sooner. */
  long runs(long methods, boolean inSweep) {
    return options.has(Option.RUNS)
        ? options.number(Option.RUNS)
        : options.has(Option.TIME) && !inSweep
            ? Long.MAX_VALUE
            : Math.max(MIN_RUNS, Math.min(MAX_RUNS, RUNS_A_PAIR * methods * methods));
  }
}
