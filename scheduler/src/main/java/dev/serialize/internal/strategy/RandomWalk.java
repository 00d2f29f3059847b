package dev.serialize.internal.strategy;

import dev.serialize.internal.model.Candidates;
import dev.serialize.internal.model.Rng;
import dev.serialize.internal.model.Task;

/** Picks uniformly among the candidates, at every step or at a share of them. */
final class RandomWalk extends Sampler {
  /** Steps after which a thrifty walk switches half as often, and so on. */
  private static final int THRIFT_BITS = 13;

  private final int stickiness;
  private final boolean thrifty;
  private long steps;

  /**
   * Makes a walk.
   *
   * @param stickiness draws a new thread at one step in this many
   * @param thrifty whether to switch ever less often as a run grows long
   */
  RandomWalk(Rng rng, int stickiness, boolean thrifty) {
    super(rng);
    this.stickiness = stickiness;
    this.thrifty = thrifty;
  }

  @Override
  public Task pick(Candidates candidates, Task last) {
    if (candidates.size() == 1) {
      return candidates.get(0);
    } else if (passesThrough(last)) {
      return last;
    }
    int odds = stickiness + (thrifty ? (int) Math.min(steps++ >> THRIFT_BITS, 1000) : 0);
    if (odds > 1 && last.isEnabled() && !last.op.givesWay() && rng.below(odds) != 0) {
      return last;
    }
    return candidates.get(rng.below(candidates.size()));
  }
}
