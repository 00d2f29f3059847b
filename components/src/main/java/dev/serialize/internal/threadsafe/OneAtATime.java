package dev.serialize.internal.threadsafe;

import dev.serialize.internal.drive.RunControl;
import dev.serialize.internal.model.Candidates;
import dev.serialize.internal.model.Choice;
import dev.serialize.internal.model.Ending;
import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Rng;
import dev.serialize.internal.model.Scheduler;
import dev.serialize.internal.model.Strategy;
import dev.serialize.internal.model.Task;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;

/**
 * The strategy of a run in which calls begin in a given order, each when nothing else can happen.
 * Its variations show what may differ although the order is the same.
 */
final class OneAtATime implements Strategy {
  /** In model time, how long a call is waited for; the second if it has a timer itself. */
  private static final long PATIENCE = TimeUnit.MINUTES.toNanos(1);

  private static final long LONG_PATIENCE = TimeUnit.DAYS.toNanos(30);

  /**
   * How a run differs from others of the same order.
   *
   * @param number 0 for the plain run. An odd one has other random values and another time of day.
   *     In an even one the object's own threads, woken calls and timers come in a random order
   * @param isPatient whether a call that waits has its timeout before the next begins
   * @param longPauses whether milliseconds pass between calls, rather than microseconds
   */
  record Variation(int number, boolean isPatient, boolean longPauses) {
    static final Variation PLAIN = new Variation(0, true, false);

    boolean changesValues() {
      return number % 2 == 1;
    }

    boolean changesSchedule() {
      return number > 0 && number % 2 == 0;
    }
  }

  /** The methods whose calls are watched for a change of the object, which is slow. */
  final Predicate<String> watched;

  private final History history;
  private final List<Integer> order;
  private final Variation variation;
  private final Rng rng;

  /** One step in so many is a chance to switch, where the schedule varies. */
  private final int stickiness;

  private final List<Task> busy = new ArrayList<>();

  @SuppressWarnings("NullAway.Init") // begin() comes before the first pick.
  private Scheduler scheduler;

  private int begun;
  private long lastBegin;
  private boolean isPatient;

  /** Takes the numbers of the threads' calls. */
  OneAtATime(History history, List<Integer> order, Variation variation, Predicate<String> watched) {
    this.history = history;
    this.order = order;
    this.variation = variation;
    this.watched = watched;
    rng = new Rng(variation.number, 1);
    stickiness = 1 << rng.below(7);
  }

  /** Before the object is made. Whole seconds keep a program's windows of time where they were. */
  void shiftClock(RunControl control) {
    if (variation.changesValues()) {
      control.scheduler.clock.skip(TimeUnit.SECONDS.toNanos(1 + rng.below(100_000)));
    }
  }

  /** Before each call. */
  void nudgeClock(RunControl control) {
    if (variation.changesValues()) {
      control.scheduler.clock.skip(
          variation.longPauses ? 1L << 18 + rng.below(14) : rng.below(5000));
    }
  }

  @Override
  public void begin(Scheduler started) {
    scheduler = started;
  }

  @Override
  public Task pick(Candidates candidates, Task last) {
    busy.clear();
    boolean inCall = false;
    for (int i = 0; i < candidates.size(); i++) {
      Task task = candidates.get(i);
      int lane = laneOf(task);
      if (task != scheduler.clockTask && !isBetweenCalls(task, lane)) {
        busy.add(task);
        inCall |= lane >= 0;
      }
    }
    boolean mayLag =
        variation.changesSchedule() && !inCall && !history.hasStuckCall() && begun < order.size();
    if (busy.isEmpty() || mayLag && rng.below(2) == 0) {
      return next(candidates);
    }
    boolean goesOn = busy.contains(last) && !last.op.givesWay();
    if (variation.changesSchedule() && (!goesOn || rng.below(stickiness) == 0)) {
      Task other = busy.get(rng.below(busy.size()));
      // Two calls never take turns, but the object's own threads may come in anywhere.
      return goesOn && laneOf(last) >= 0 && laneOf(other) >= 0 ? last : other;
    }
    busy.sort(Comparator.comparingLong(task -> Integer.toUnsignedLong(task.id - last.id - 1)));
    return goesOn ? last : busy.get(0);
  }

  /** 0 for the main thread, and -1 for one of the object's own. */
  private int laneOf(Task task) {
    for (int lane = 1; lane <= history.scenario.threads; lane++) {
      if (history.tasks[lane] == task) {
        return lane;
      }
    }
    return task.id == 0 ? 0 : -1;
  }

  private boolean isBetweenCalls(Task task, int lane) {
    return lane > 0 && history.current[lane] < 0 && (task.op == Op.BEGIN || task.op == Op.YIELD);
  }

  /** Nothing is under way: lets a timer fire, begins the next call, or ends the run. */
  private Task next(Candidates candidates) {
    int lane = begun < order.size() ? history.scenario.laneOf[order.get(begun)] : 0;
    Task task = history.tasks[lane];
    boolean isReady = task != null && task.isEnabled() && isBetweenCalls(task, lane);
    boolean isAwaited = history.subject == null || history.hasStuckCall();
    if (isAwaited && (isPatient || !isReady) && scheduler.clock.hasTimers()) {
      boolean isTimed =
          history.subject == null
              || Arrays.stream(history.tasks).anyMatch(each -> each != null && each.hasTimer());
      if (scheduler.clock.next() - lastBegin < (isTimed ? LONG_PATIENCE : PATIENCE)) {
        return scheduler.clockTask;
      }
    }
    if (task == null || !isReady) {
      scheduler.stop(Ending.PASS);
      return candidates.get(0);
    }
    begun++;
    lastBegin = scheduler.clock.now();
    isPatient = variation.isPatient || variation.changesSchedule() && rng.below(3) == 0;
    return task;
  }

  @Override
  public Choice.Option choose(Choice choice) {
    return variation.changesSchedule() && choice.kind() == Choice.Topic.WAITER
        ? choice.options().get(rng.below(choice.options().size()))
        : choice.usual();
  }
}
