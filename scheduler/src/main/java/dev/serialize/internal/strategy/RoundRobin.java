package dev.serialize.internal.strategy;

import dev.serialize.internal.model.Candidates;
import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Strategy;
import dev.serialize.internal.model.Task;

/** Never preempts: a thread runs until it blocks or gives way, and then the next in order does. */
public final class RoundRobin implements Strategy {
  /** Steps after which a thread that neither blocks nor gives way must still let others run. */
  private static final int QUANTUM = 100_000;

  private int steps;

  @Override
  public Task pick(Candidates candidates, Task last) {
    if (last.isEnabled()
        && !last.op.givesWay()
        && last.op != Op.SHUTDOWN
        && ++steps % QUANTUM != 0) {
      return last;
    }
    return after(candidates, last);
  }

  /** The first candidate after a task in the circle of ids; the clock only if it is alone. */
  public static Task after(Candidates candidates, Task last) {
    Task best = candidates.get(0);
    for (int i = 1; i < candidates.size(); i++) {
      if (distance(last, candidates.get(i)) < distance(last, best)) {
        best = candidates.get(i);
      }
    }
    return best;
  }

  private static long distance(Task from, Task to) {
    return to.id == Task.CLOCK ? Long.MAX_VALUE : Integer.toUnsignedLong(to.id - from.id - 1);
  }
}
