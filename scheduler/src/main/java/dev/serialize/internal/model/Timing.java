package dev.serialize.internal.model;

/**
 * How a run's model time passes, beyond the fixed cost of a step.
 *
 * @param pace whether that cost holds for every step
 * @param jitter up to how many nanoseconds are added to the cost of a step
 * @param seed the source of those amounts
 * @param until the model time at which the run passes, or {@link Scheduler#FOREVER}
 * @param priorities whether only the runnable threads of the highest priority may step
 */
public record Timing(Pace.Kind pace, long jitter, long seed, long until, boolean priorities) {
  public static final Timing PLAIN = new Timing(Pace.Kind.FIXED, 0, 0, Scheduler.FOREVER, false);
}
