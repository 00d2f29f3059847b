package dev.serialize.internal.memory;

import dev.serialize.internal.model.Detail;
import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Shadow;
import dev.serialize.internal.model.Task;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A vector clock for each thread, with the order that starting and ending threads gives. */
public final class ThreadClocks {
  private final List<VectorClock> clocks = new ArrayList<>();

  public VectorClock of(Task task) {
    while (clocks.size() <= task.id) {
      VectorClock clock = new VectorClock();
      clock.advance(clocks.size());
      clocks.add(clock);
    }
    return clocks.get(task.id);
  }

  /** Takes note of the event if it orders one thread's life after another's. */
  public void follow(Task task, Op op, @Nullable Shadow target, long detail, List<Task> all) {
    Task other = target == null ? null : target.task;
    if (op == Op.START && other != null) {
      of(other).join(of(task));
      of(task).advance(task.id);
    } else if (op == Op.SHUTDOWN
        || op == Op.INSPECT && Detail.SEES_STATE.is(detail) && other == task) {
      // Counting the threads that are left is a way to learn that one has ended.
      all.stream().filter(Task::hasEnded).forEach(ended -> of(task).join(of(ended)));
    } else if ((op == Op.JOIN || op == Op.INSPECT) && other != null && other.hasEnded()) {
      of(task).join(of(other));
    }
  }
}
