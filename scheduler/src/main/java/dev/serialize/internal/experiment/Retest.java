package dev.serialize.internal.experiment;

import dev.serialize.internal.model.Candidates;
import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Scheduler;
import dev.serialize.internal.model.Shadow;
import dev.serialize.internal.model.Site;
import dev.serialize.internal.model.Task;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Stands for a loop around a wait: a woken thread does not go on while all that it read before the
 * wait still has the same value. A timeout still runs out, since a loop does not remove it.
 */
public final class Retest implements Remedy {
  private final Site wait;
  private final Function<Read, @Nullable Object> values;

  /** By thread: its reads since it last did anything else, and the values when it began to wait. */
  private final Map<Task, List<Read>> reads = new HashMap<>();

  private final Map<Task, Map<Read, Object>> tested = new HashMap<>();

  /** When the timed waits that a signal has ended would have run out. */
  private final Map<Task, Long> deadlines = new HashMap<>();

  @SuppressWarnings("NullAway.Init") // begin() comes before the first pick.
  private Scheduler scheduler;

  /** Takes the site of the wait, and a way to the present value of what was read, or null. */
  public Retest(Site wait, Function<Read, @Nullable Object> values) {
    this.wait = wait;
    this.values = values;
  }

  @Override
  public void begin(Scheduler started) {
    scheduler = started;
  }

  @Override
  public boolean seesAllAccesses() {
    return true;
  }

  @Override
  public void event(Task task, Op op, @Nullable Shadow target, long detail, Site site) {
    if (op == Op.TIMEOUT && target != null) {
      tested.remove(target.task);
      return;
    } else if (!site.inProgram || target == null) {
      return;
    }
    List<Read> latest = reads.computeIfAbsent(task, unused -> new ArrayList<>());
    if (site == wait && (op == Op.WAIT || op == Op.CALL)) {
      Map<Read, Object> state = new HashMap<>();
      for (Read read : latest) {
        Object value = values.apply(read);
        if (value != null) {
          state.put(read, value);
        }
      }
      tested.put(task, state);
      deadlines.remove(task);
    } else if (op == Op.READ || op == Op.VOLATILE_READ || op == Op.QUERY) {
      latest.add(new Read(target, detail, site));
    } else if (op != Op.WRITE) {
      latest.clear();
    }
  }

  @Override
  public void cutShort(Task waiter, long nanosLeft) {
    deadlines.put(waiter, scheduler.clock.now() + nanosLeft);
  }

  @Override
  public @Nullable Task steer(Candidates candidates, Task wanted) {
    if (!isHeld(wanted)) {
      return wanted;
    }
    Task other = Remedy.anyThread(candidates, task -> !isHeld(task));
    Long deadline = deadlines.get(wanted);
    boolean hasTimers = scheduler.clock.hasTimers();
    if (deadline != null
        && (deadline <= scheduler.clock.now()
            || other == null && (!hasTimers || deadline < scheduler.clock.next()))) {
      return wanted;
    }
    return other != null ? other : hasTimers ? scheduler.clockTask : null;
  }

  private boolean isHeld(Task task) {
    Map<Read, Object> state = tested.getOrDefault(task, Map.of());
    return task.programSite == wait
        && (task.op == Op.WAKE || task.op == Op.PARK)
        && !state.isEmpty()
        && state.entrySet().stream()
            .allMatch(old -> old.getValue().equals(values.apply(old.getKey())));
  }
}
