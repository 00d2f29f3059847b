package dev.serialize.internal.strategy;

import dev.serialize.internal.model.Candidates;
import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Rng;
import dev.serialize.internal.model.Task;

/**
 * Partial-order sampling: each pending operation has a random priority, which is drawn anew when an
 * operation that conflicts with it runs.
 */
final class Pos extends Prioritized {
  private static final int MAX_REDRAWN = 128;

  Pos(Rng rng) {
    super(rng);
  }

  @Override
  void reconsider(Candidates candidates, Task last) {
    // The end of a block commutes with everything, so it keeps the priority of the block.
    if (last.op != Op.EXIT) {
      last.priority = 0;
    }
  }

  @Override
  void picked(Candidates candidates, Task next) {
    if (next.id == Task.CLOCK) {
      next.priority = 0;
    } else if (next.target != null && next.op != Op.EXIT && candidates.size() <= MAX_REDRAWN) {
      for (int i = 0; i < candidates.size(); i++) {
        Task other = candidates.get(i);
        if (other != next
            && other.target == next.target
            && other.detail == next.detail
            && !(reads(next) && reads(other))) {
          other.priority = 0;
        }
      }
    }
  }

  private static boolean reads(Task task) {
    return task.op == Op.READ || task.op == Op.VOLATILE_READ || task.op == Op.QUERY;
  }
}
