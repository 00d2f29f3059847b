package dev.serialize.api.sim;

import dev.serialize.internal.model.Rng;
import java.time.Duration;

/** Random numbers that are the same on every JDK and under every schedule of a seed. */
public final class RandomStream {
  private final Rng rng;

  RandomStream(Rng rng) {
    this.rng = rng;
  }

  public double uniform(double low, double high) {
    require(low <= high, "uniform needs low <= high, not " + low + " and " + high);
    return low + (high - low) * rng.unit();
  }

  public double exponential(double mean) {
    require(mean > 0, "exponential needs a mean above 0, not " + mean);
    return -mean * StrictMath.log(rng.unit());
  }

  /** A time with that mean, as between arrivals. */
  public Duration exponential(Duration mean) {
    return Duration.ofNanos(Math.round(exponential((double) mean.toNanos())));
  }

  public double normal(double mean, double deviation) {
    require(deviation >= 0, "normal needs a deviation of at least 0, not " + deviation);
    return mean
        + deviation
            * StrictMath.sqrt(-2 * StrictMath.log(rng.unit()))
            * StrictMath.cos(2 * Math.PI * rng.unit());
  }

  private static void require(boolean condition, String message) {
    if (!condition) {
      throw new IllegalArgumentException(message);
    }
  }
}
