package dev.serialize.internal.strategy;

import dev.serialize.internal.model.Candidates;
import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Rng;
import dev.serialize.internal.model.Scheduler;
import dev.serialize.internal.model.Task;

/**
 * Runs the candidate with the highest priority, and keeps that fair: a thread that gives way, or
 * that has run for long, drops below all others.
 */
abstract class Prioritized extends Sampler {
  /** Among more candidates than this, a sample is compared, so that a step takes constant time. */
  private static final int SAMPLE = 128;

  /** Contested steps between two demotions for fairness. */
  private static final int QUANTUM = 2000;

  /** Random steps after each quantum. They break a lockstep that only the priorities keep up. */
  private static final int SHAKE = 64;

  private int shaking;
  private int mockRarity;
  private double floor;
  private int quantum = QUANTUM;
  private Task previous;

  @SuppressWarnings("NullAway.Init") // begin() comes before the first pick.
  Prioritized(Rng rng) {
    super(rng);
  }

  @Override
  public void begin(Scheduler scheduler) {
    previous = scheduler.current();
  }

  /** Adjusts priorities before a choice among two or more. */
  abstract void reconsider(Candidates candidates, Task last);

  /** Adjusts priorities after that choice. */
  void picked(Candidates candidates, Task next) {}

  /** The priority of a task that has none. */
  double firstPriority(Task task) {
    return rng.unit();
  }

  /** Nothing is gained by holding back a thread that must wait anyway, or that only unlocks. */
  static boolean isWorthHolding(Task task) {
    return task.isEnabled() && task.op != Op.EXIT;
  }

  /** Random bits that are the same for all tasks at this one's place in the code. */
  static long place(long salt, Task task) {
    return Rng.mix(salt, task.site.key + task.op.label().hashCode());
  }

  /** The same as a number from 0 to 1. */
  static double rankOfPlace(long salt, Task task) {
    return Rng.fraction(place(salt, task));
  }

  final void demote(Task task) {
    floor -= 1;
    task.priority = floor;
  }

  @Override
  public final Task pick(Candidates candidates, Task last) {
    int size = candidates.size();
    if (size == 1) {
      return candidates.get(0);
    } else if (passesThrough(last)) {
      return last;
    }
    if (shaking > 0) {
      shaking--;
      return last.isEnabled() && rng.below(4) != 0 ? last : candidates.get(rng.below(size));
    }
    reconsider(candidates, last);
    if (--quantum == 0) {
      shaking = SHAKE;
      quantum = QUANTUM;
      demote(previous);
      // Two threads that take turns could starve a third for ever.
      Task lucky = candidates.get(rng.below(size));
      lucky.priority = 1 + rng.unit();
    } else if (last.hasCalledMock && isWorthHolding(last) && pausesAfterMock()) {
      demote(last);
    } else if (last.op == Op.SPIN
        || last.op == Op.LOOP
        || last.op == Op.YIELD && rng.below(2) == 0) {
      demote(last);
    }
    Task best = last.isEnabled() ? last : candidates.get(0);
    boolean crowd = size > SAMPLE;
    for (int i = 0, n = crowd ? 8 : size; i < n; i++) {
      Task task = candidates.get(crowd ? rng.below(size) : i);
      if (priority(task) > priority(best)) {
        best = task;
      }
    }
    picked(candidates, best);
    previous = best;
    return best;
  }

  /** A test that has seen the call may look at once for what its thread does next. */
  private boolean pausesAfterMock() {
    if (mockRarity == 0) {
      mockRarity = rng.below(2) == 0 ? Integer.MAX_VALUE : 1 + anyScale(5);
    }
    return rng.below(mockRarity) == 0;
  }

  private double priority(Task task) {
    if (task.priority == 0) {
      task.priority = firstPriority(task);
    }
    return task.priority;
  }
}
