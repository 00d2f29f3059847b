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

  private Pauses(Rng rng, int bits, double lastOdds, int @Nullable [] visits) {
    super(rng);
    this.bits = bits;
    this.lastOdds = lastOdds;
    this.visits = visits;
    // One run in three begins its pauses anywhere in a long run.
    distance = rng.below(3) == 0 ? StrictMath.pow(2, bits + 9 * rng.unit()) : draw();
  }

  /** Pauses at any step, such as one turn among many of a loop. */
  static Pauses anywhere(Rng rng) {
    return new Pauses(rng, 8, 0.4, null);
  }

  /** Counts a site's n-th visit as 1/n of a step, so rare code is not drowned by busy loops. */
  static Pauses inRareCode(Rng rng) {
    return new Pauses(rng, 3, 0.15, new int[SITES]);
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
