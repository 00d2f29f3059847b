package dev.serialize.internal.step;

import dev.serialize.internal.model.Scheduler;
import dev.serialize.internal.model.Strategy;
import dev.serialize.internal.schedule.Replay;
import dev.serialize.internal.schedule.Schedule;
import dev.serialize.internal.strategy.Portfolio;
import dev.serialize.internal.strategy.RoundRobin;
import org.jspecify.annotations.Nullable;

/**
 * Suggests the choices of one run: a schedule's for as long as the user keeps to it, or a seed's.
 */
final class Suggestions {
  private final Scheduler scheduler;
  private final long seed;
  private @Nullable Replay replay;
  private Strategy strategy;

  Suggestions(Scheduler scheduler, long seed, @Nullable Schedule schedule) {
    this.scheduler = scheduler;
    this.seed = seed;
    strategy = Portfolio.create("auto", seed);
    if (schedule != null) {
      // A failure may lie beyond the last segment, and must then come as it does under replay.
      replay =
          Replay.strict(
              schedule.segments(), schedule.failure().isEmpty() ? strategy : new RoundRobin());
      strategy = replay;
    }
    strategy.begin(scheduler);
  }

  Strategy strategy() {
    return strategy;
  }

  boolean followsSchedule() {
    return replay != null && !replay.isExhausted();
  }

  void userDeparted() {
    if (replay != null) {
      follow(seed);
    }
  }

  void follow(long other) {
    replay = null;
    strategy = Portfolio.create("auto", other);
    strategy.begin(scheduler);
  }
}
