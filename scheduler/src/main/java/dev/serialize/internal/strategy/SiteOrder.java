package dev.serialize.internal.strategy;

import dev.serialize.internal.model.Candidates;
import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Rng;
import dev.serialize.internal.model.Task;

/**
 * Gives priorities to places in the code rather than to threads. All threads that arrive at a
 * low-ranked site are held back together, so one thread can overtake a crowd of alike ones.
 */
final class SiteOrder extends Prioritized {
  private final int shuffleOdds;
  private long salt;

  SiteOrder(Rng rng) {
    super(rng);
    salt = rng.nextLong();
    shuffleOdds = rng.below(2) == 0 ? Integer.MAX_VALUE : 8 * anyScale(6);
  }

  @Override
  void reconsider(Candidates candidates, Task last) {
    if (rng.below(shuffleOdds) == 0) {
      salt = rng.nextLong();
      for (int i = 0; i < candidates.size(); i++) {
        rank(candidates.get(i));
      }
    }
    rank(last);
  }

  @Override
  void picked(Candidates candidates, Task next) {
    if (next.id == Task.CLOCK) {
      next.priority = 0;
    }
  }

  @Override
  double firstPriority(Task task) {
    // Threads begin at once, to take their places at their first real sites.
    return task.op == Op.BEGIN && (salt & 3) != 0 ? 1 : rng.unit();
  }

  private void rank(Task task) {
    task.priority = rankOfPlace(salt, task) + rng.unit() * 1e-9;
  }
}
