package dev.serialize.internal.strategy;

import dev.serialize.internal.model.Candidates;
import dev.serialize.internal.model.Rng;
import dev.serialize.internal.model.Task;
import org.jspecify.annotations.Nullable;

/**
 * Runs threads by random priorities, and now and then sends the running one to the back. The
 * distance to the next such pause has a uniform magnitude and may be endless, so a thread can stay
 * behind for the whole life of another, however long that is.
 */
final class Pauses extends Prioritized {
  private static final int SITES = 1024;

  private final int bits;
  private final double lastOdds;

  /** Visits by site, or null if all steps count alike. Sites that collide share a count. */
  private final int @Nullable [] visits;

  private double distance;

  /** The main thread's priority, or 0 to draw it like any other. */
  private double mainPriority;

  private boolean isClockLast;

  private Pauses(Rng rng, int bits, double lastOdds, int @Nullable [] visits) {
    super(rng);
    this.bits = bits;
    this.lastOdds = lastOdds;
    this.visits = visits;
  }

  /**
   * Pauses at any step, such as one turn among many of a loop. The first pause comes after 16 to
   * 256 steps, with the main thread first or last. Consecutive trials spread evenly over these
   * cases, which covers them much sooner than independent draws would.
   */
  static Pauses anywhere(Rng rng, long trial) {
    Pauses pauses = new Pauses(rng, 8, 0.4, null);
    pauses.distance = StrictMath.pow(2, 4 + 4 * Rng.spread(trial >> 1));
    pauses.mainPriority = (trial & 1) == 0 ? 1 : Double.MIN_VALUE;
    return pauses;
  }

  /** Only the priorities. It leaves all the time for delays to the holds of an aimed seed. */
  static Pauses never(Rng rng) {
    Pauses pauses = new Pauses(rng, 0, 1, null);
    pauses.forgoDelays();
    pauses.isClockLast = true;
    pauses.distance = Double.POSITIVE_INFINITY;
    return pauses;
  }

  /** Pauses within the first 16 steps, and mostly for the last time. */
  static Pauses early(Rng rng) {
    Pauses pauses = new Pauses(rng, 4, 0.6, null);
    pauses.distance = pauses.draw();
    return pauses;
  }

  /** Counts a site's n-th visit as 1/n of a step, so rare code is not drowned by busy loops. */
  static Pauses inRareCode(Rng rng) {
    Pauses pauses = new Pauses(rng, 3, 0.15, new int[SITES]);
    // One run in three begins its pauses anywhere in a large program.
    pauses.distance = rng.below(3) == 0 ? StrictMath.pow(2, 3 + 9 * rng.unit()) : pauses.draw();
    return pauses;
  }

  @Override
  double firstPriority(Task task) {
    if (task.id == Task.CLOCK && isClockLast) {
      return Double.NEGATIVE_INFINITY;
    }
    return task.id == 0 && mainPriority != 0 ? mainPriority : rng.unit();
  }

  /** One draw in eight goes as many magnitudes further, for long runs. */
  private double draw() {
    return StrictMath.pow(2, bits * (rng.unit() + (rng.below(8) == 0 ? 1 : 0))) - 1;
  }

  @Override
  void reconsider(Candidates candidates, Task last) {
    if (!isWorthHolding(last)) {
      return;
    }
    distance -= visits == null ? 1 : 1.0 / ++visits[(int) place(0, last) & SITES - 1];
    if (distance <= 0) {
      demote(last);
      distance = rng.unit() < lastOdds ? Double.POSITIVE_INFINITY : draw();
    }
  }
}
