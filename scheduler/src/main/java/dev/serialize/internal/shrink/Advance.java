package dev.serialize.internal.shrink;

import dev.serialize.internal.model.Candidates;
import dev.serialize.internal.model.Choice;
import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Scheduler;
import dev.serialize.internal.model.Strategy;
import dev.serialize.internal.model.Task;
import org.jspecify.annotations.Nullable;

/**
 * Follows another strategy, except that after so many picks one thread makes some moves first. A
 * move is one step, or all from a lock to its unlock: a thread that stopped in between would only
 * keep the others out.
 */
final class Advance implements Strategy {
  /** The index of the first pick after the moves. */
  int end;

  private final Strategy rest;
  private final int id;
  private int movesLeft;
  private int picks;

  /** The fewest locks that the thread has held since its first move. */
  private int locks = Integer.MAX_VALUE;

  @SuppressWarnings("NullAway.Init") // begin() comes before the first pick.
  private Scheduler scheduler;

  Advance(Strategy rest, int start, int id, int moves) {
    this.rest = rest;
    this.id = id;
    movesLeft = moves;
    end = start;
  }

  @Override
  public void begin(Scheduler started) {
    scheduler = started;
    rest.begin(started);
  }

  @Override
  public Task pick(Candidates candidates, Task last) {
    Task moved =
        picks++ == end && id < scheduler.threads.all().size()
            ? move(scheduler.threads.all().get(id))
            : null;
    end += moved == null ? 0 : 1;
    return moved != null ? moved : rest.pick(candidates, last);
  }

  private @Nullable Task move(Task task) {
    locks = Math.min(locks, task.locks.size());
    boolean isLocked = task.locks.size() > locks && !task.op.givesWay();
    if (task.isEnabled() && (isLocked || movesLeft > 0)) {
      movesLeft -= isLocked ? 0 : 1;
      return task;
    }
    return movesLeft > 0
            && task.op == Op.SLEEP
            && task.hasTimer()
            && scheduler.clockTask.isEnabled()
        ? scheduler.clockTask
        : null;
  }

  @Override
  public Choice.Option choose(Choice choice) {
    return rest.choose(choice);
  }
}
