package dev.serialize.internal.ticks;

import dev.serialize.internal.bridge.ThreadHooks;
import dev.serialize.internal.model.Clock;
import java.time.Duration;
import java.util.concurrent.TimeUnit;

/**
 * Counts ticks in model time. Threads wait for a tick by sleeping, and the model's clock moves only
 * when no thread can, so a tick needs no timer thread and ends exactly then.
 */
final class TickClock {
  private final Clock clock;
  private long length = TimeUnit.SECONDS.toNanos(1);
  private long origin = -1;

  TickClock(Clock clock) {
    this.clock = clock;
  }

  void setLength(Duration tick) {
    if (tick.compareTo(Duration.ofMillis(1)) < 0 || tick.compareTo(Duration.ofDays(1)) > 0) {
      throw new IllegalArgumentException("a tick lasts from 1 ms to one day, not " + tick);
    }
    length = tick.toNanos();
  }

  void start() {
    origin = clock.now();
  }

  boolean hasStarted() {
    return origin >= 0;
  }

  int now() {
    return at(clock.now());
  }

  int at(long time) {
    return origin < 0 || time < origin ? 0 : (int) ((time - origin) / length) + 1;
  }

  /** Nanoseconds until that tick begins. */
  long until(int tick) {
    return origin + (tick - 1) * length - clock.now();
  }

  /** An interrupt is kept for the code that the thread runs next. */
  void await(int tick) {
    boolean interrupted = false;
    for (long left = until(tick); left > 0; left = until(tick)) {
      try {
        ThreadHooks.sleep(left / 1_000_000, (int) (left % 1_000_000));
      } catch (InterruptedException e) {
        interrupted = true;
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }
}
