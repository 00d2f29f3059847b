package dev.serialize.internal.junit;

import dev.serialize.internal.model.Delays;
import dev.serialize.internal.model.Limit;
import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Site;
import dev.serialize.internal.options.Option;
import dev.serialize.internal.options.Settings;
import dev.serialize.internal.result.Finding;
import dev.serialize.internal.rewrite.Scope;
import dev.serialize.internal.session.Harness;
import dev.serialize.internal.session.Plans;
import dev.serialize.internal.session.RunResult;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** For a failure that needs a thread to be slow: how slow, and what notices it. */
final class ShortestDelay {
  /** Real time for all of it, and for one length of delay. */
  private static final long NANOS = TimeUnit.SECONDS.toNanos(10);

  private static final long NANOS_A_LENGTH = TimeUnit.SECONDS.toNanos(1);

  /** Shorter delays are not told apart. */
  private static final long FINEST = 100_000;

  private ShortestDelay() {}

  /**
   * Bisects the option {@code stall}. The result is a delay with which the failure was seen.
   *
   * @param runs how many it took to find the failure
   */
  static long find(Harness harness, Finding failure, long runs, Limit end) {
    Limit time = Limit.ofTime(Math.min(NANOS, end.nanosLeft() / 2));
    long fails = failure.heldUp;
    long passes = 0;
    // Most often the delay is just as long as the test's sleep, and one length shows that.
    long stall = fails - precision(fails);
    while (fails - passes > precision(fails) && time.hasTime()) {
      long needed = delayThatFails(harness, stall, failure, Math.max(200, 10 * runs));
      passes = needed < 0 ? stall : passes;
      fails = needed < 0 ? fails : needed;
      stall = (passes + fails) / 2;
    }
    return fails;
  }

  private static long precision(long nanos) {
    return Math.max(FINEST, nanos / 250);
  }

  /** The delay of the first run that fails in the same way, or -1. */
  private static long delayThatFails(Harness harness, long stall, Finding failure, long runs) {
    Settings settings = new Settings(harness.settings.options.with(Option.STALL, stall + "ns"));
    long start = System.nanoTime();
    for (long i = 0; i < runs && System.nanoTime() - start < NANOS_A_LENGTH; i++) {
      long seed = failure.seed + i;
      RunResult result = harness.run(() -> Plans.sample(settings, seed, false));
      if (Finding.groupOf(result.ending()).equals(failure.signature)) {
        return result.run().scheduler.delays.spent();
      }
    }
    return -1;
  }

  static BigDecimal millis(long nanos) {
    return BigDecimal.valueOf(Math.max(nanos, FINEST), 6)
        .setScale(nanos < 950_000 ? 1 : 0, RoundingMode.HALF_UP);
  }

  static String describe(long nanos, Delays.@Nullable Delay delay, Class<?> test) {
    String text = "fails if a thread is held up for " + millis(nanos).toPlainString() + " ms";
    if (delay == null || delay.site() == Site.NONE) {
      return text;
    } else if (delay.op() == Op.TIME) {
      return text + " before it reads the clock at " + delay.site();
    } else if (delay.op() != Op.SLEEP) {
      return text + "; a timeout runs out at " + delay.site();
    }
    return text
        + (isIn(test, delay.site())
            ? "; the test sleeps and hopes at "
            : "; a sleep ends meanwhile at ")
        + delay.site();
  }

  private static boolean isIn(@Nullable Class<?> test, Site site) {
    return test != null
        && (Scope.matchesAny(site.className, List.of(test.getNestHost().getName()))
            || isIn(test.getSuperclass(), site));
  }
}
