package dev.serialize.internal.strategy;

import dev.serialize.internal.model.Candidates;
import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Rng;
import dev.serialize.internal.model.Site;
import dev.serialize.internal.model.Task;

/**
 * For short runs of a known length: threads run until they block or give way, except at one to
 * three random steps.
 */
public final class FewPreemptions extends Sampler {
  private final int[] points;
  private int choices;

  /** Takes how many times an earlier run like this one could have preempted a thread. */
  public FewPreemptions(long seed, int length) {
    super(new Rng(seed, 1));
    int draw = rng.below(8);
    points = new int[draw < 4 ? 1 : draw < 7 ? 2 : 3];
    for (int i = 0; i < points.length; i++) {
      points[i] = rng.below(Math.max(1, length));
    }
  }

  /** How many times it could have preempted a thread. */
  public int length() {
    return choices;
  }

  @Override
  public Task pick(Candidates candidates, Task last) {
    if (candidates.size() == 1) {
      return candidates.get(0);
    }
    boolean isBetweenCalls = last.op == Op.YIELD && last.site == Site.NONE;
    boolean stays =
        isBetweenCalls
            ? rng.below(4) > 0
            : !last.op.givesWay() && (last.op == Op.END || !isPoint(choices++));
    if (last.isEnabled() && stays) {
      return last;
    }
    Task next = candidates.get(rng.below(candidates.size()));
    while (next == last) {
      next = candidates.get(rng.below(candidates.size()));
    }
    return next;
  }

  /** A thread that runs far beyond the known length may be waiting for another. */
  private boolean isPoint(int step) {
    for (int point : points) {
      if (point == step) {
        return true;
      }
    }
    return step % 4096 == 4095;
  }
}
