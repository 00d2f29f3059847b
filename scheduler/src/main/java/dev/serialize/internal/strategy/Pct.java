package dev.serialize.internal.strategy;

import dev.serialize.internal.model.Candidates;
import dev.serialize.internal.model.Rng;
import dev.serialize.internal.model.Task;

/**
 * Probabilistic concurrency testing: random priorities, and a few steps at which the running thread
 * drops to the bottom.
 *
 * <p>The published algorithm spreads those steps over a known length. A seed may not depend on
 * earlier runs, so it guesses the length, and guesses anew at twice the scale whenever the run
 * outlives the guess.
 */
final class Pct extends Prioritized {
  private final int changes;
  private long horizon;
  private long span;
  private long step;
  private int left;

  Pct(Rng rng) {
    super(rng);
    changes = 1 + rng.below(3);
    span = 4L * anyScale(7);
  }

  @Override
  void reconsider(Candidates candidates, Task last) {
    if (step == horizon) {
      horizon += span;
      span *= 2;
      left = changes;
    }
    // Selection sampling: each set of steps before the horizon is as likely as any other.
    if (left > 0 && rng.unit() * (horizon - step) < left) {
      left--;
      demote(last);
    }
    step++;
  }
}
