package dev.serialize.internal.model;

/**
 * How far a loop may go: a number of runs or steps, and a moment in real time. Every loop that
 * makes runs asks one of these. Immutable.
 */
public final class Limit {
  /** Stands for no bound, on the count or on the time. */
  public static final long ENDLESS = Long.MAX_VALUE;

  public static final Limit NONE = of(ENDLESS, ENDLESS);

  private static final int STEPS_PER_LOOK_AT_CLOCK = 256;

  private final long count;
  private final long start;
  private final long nanos;

  private Limit(long count, long start, long nanos) {
    this.count = count;
    this.start = start;
    this.nanos = nanos;
  }

  /** Allows so many runs or steps, for so many nanoseconds from now. */
  public static Limit of(long count, long nanos) {
    return new Limit(count, System.nanoTime(), nanos);
  }

  public static Limit ofTime(long nanos) {
    return of(ENDLESS, nanos);
  }

  /** The same moment, with another count. */
  public Limit withCount(long other) {
    return new Limit(other, start, nanos);
  }

  /** The same count and length of time, from now. */
  public Limit restarted() {
    return of(count, nanos);
  }

  /** The same count, and this share of the time that is left now. */
  public Limit share(double share) {
    return of(count, nanos == ENDLESS ? nanos : (long) (share * (double) nanosLeft()));
  }

  public long count() {
    return count;
  }

  public long nanosSpent() {
    return System.nanoTime() - start;
  }

  /** Negative once the time is up. */
  public long nanosLeft() {
    return nanos == ENDLESS ? nanos : nanos - nanosSpent();
  }

  public boolean hasTime() {
    return nanosLeft() > 0;
  }

  /** Whether another run may begin after so many. */
  public boolean allows(long done) {
    return done < count && hasTime();
  }

  /**
   * Whether a run may take its step of this number. Reading the clock costs more than most steps
   * do, so that happens now and then, and after each long loop.
   */
  public boolean allowsStep(long step, Task last) {
    return step <= count
        && (step % STEPS_PER_LOOK_AT_CLOCK != 0 && last.op != Op.LOOP || hasTime());
  }
}
