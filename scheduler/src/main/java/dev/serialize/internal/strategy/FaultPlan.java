package dev.serialize.internal.strategy;

import dev.serialize.internal.model.Rng;

/**
 * At which of a run's calls its faults come. A seed cannot know whether the run has five calls or
 * fifty thousand, so it draws places of every magnitude.
 */
final class FaultPlan {
  private static final int MAX_CALL = 1 << 16;

  /**
   * A fault that follows another comes within so many calls, and so in the code that handles that
   * one.
   */
  private static final int AFTERMATH = 6;

  private final Rng rng;

  /** Within the first four calls for half of the seeds, and within a hundred for nine in ten. */
  private final long early;

  /** Each magnitude is as likely as the next. */
  private final long anywhere;

  private long following = -1;
  private long calls;
  private int faults;

  FaultPlan(Rng rng) {
    this.rng = rng;
    early = (long) (2 * (StrictMath.pow(rng.unit(), -1.6) - 1));
    anywhere = (long) StrictMath.pow(MAX_CALL, rng.unit());
  }

  /** Counts a call, and returns whether it is to meet a fault. */
  boolean isDue() {
    long call = calls++;
    if (call != early && call != anywhere && call != following) {
      return false;
    }
    if (faults++ == 0 && rng.below(4) == 0) {
      following = calls + rng.below(AFTERMATH);
    }
    return true;
  }
}
