package dev.serialize.internal.model;

import java.util.Locale;

/**
 * What may happen in a run, whoever makes its choices.
 *
 * @param plainPoints whether plain accesses are switch points
 * @param stall nanoseconds for which runnable threads may be held back while timers fire
 * @param spurious whether waits and parks may return for no reason
 * @param stepCost model nanoseconds that a step takes
 * @param maxWork the {@link Scheduler#work} after which the run is given up
 * @param opensJdk whether calls on the JDK's objects have switch points inside
 */
public record Rules(
    Mode mode,
    boolean plainPoints,
    long stall,
    boolean spurious,
    long stepCost,
    long maxWork,
    Timing timing,
    boolean opensJdk,
    Memory memory,
    Surroundings surroundings) {
  public Rules(
      Mode mode, boolean plainPoints, long stall, boolean spurious, long stepCost, long maxWork) {
    this(
        mode,
        plainPoints,
        stall,
        spurious,
        stepCost,
        maxWork,
        Timing.PLAIN,
        false,
        Memory.SC,
        Surroundings.USUAL);
  }

  /** The same, for the run that makes the steps which the clock would skip. */
  public Rules atRealSpeed() {
    Timing real =
        new Timing(
            Pace.Kind.REAL, timing.jitter(), timing.seed(), timing.until(), timing.priorities());
    return new Rules(
        mode,
        plainPoints,
        stall,
        spurious,
        stepCost,
        maxWork,
        real,
        opensJdk,
        memory,
        surroundings);
  }

  /** Whose reads may return an older write. */
  public enum Memory {
    /** Nobody's: the run is sequentially consistent. */
    SC,
    /** Those of the user's own classes, and only in the ways that compilers and processors have. */
    OWN,
    /** Those of all the classes that have hooks at plain accesses. */
    WEAK;

    public String label() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** Which short cuts the model takes. Any schedule of any mode is also one of {@link #EXACT}. */
  public enum Mode {
    /** Busy sites lose most of their plain switch points, and a monitor invites few at a time. */
    SAMPLE,
    /** None. */
    EXACT,
    /** A loop that polls in vain waits for a change, even if it sleeps. */
    SEARCH,
    /** As {@link #SEARCH}, and a call that would block on a JDK lock is not begun. */
    GUARDED_SEARCH;

    public boolean searches() {
      return this == SEARCH || this == GUARDED_SEARCH;
    }
  }
}
