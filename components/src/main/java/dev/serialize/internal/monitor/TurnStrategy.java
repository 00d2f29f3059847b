package dev.serialize.internal.monitor;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.model.Candidates;
import dev.serialize.internal.model.Choice;
import dev.serialize.internal.model.Ending;
import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Scheduler;
import dev.serialize.internal.model.Strategy;
import dev.serialize.internal.model.Task;
import dev.serialize.internal.strategy.RoundRobin;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The strategy of the search's runs. The driver names one thread at a time, which then has a turn:
 * it runs until it returns or waits, or until others could come between two things that it does.
 */
final class TurnStrategy implements Strategy {
  /** Switch points in one turn, after which it is given up. */
  private static final int MAX_PICKS = 50_000;

  private static final Set<String> LOCKING =
      Set.of("lock", "lockInterruptibly", "tryLock", "readLock", "writeLock");

  /** For each notify of the latest turn that had a choice, among how many waiters. */
  final List<Integer> alternatives = new ArrayList<>();

  /** Those that the latest turn has woken ahead of an older waiter of their kind. */
  final List<Task> outOfTurn = new ArrayList<>();

  @SuppressWarnings("NullAway.Init") // begin() comes before the first pick.
  private Scheduler scheduler;

  private @Nullable Task mover;
  private BooleanSupplier rests = () -> false;
  private Function<Task, String> kinds = Task::name;
  private List<Integer> choices = List.of();
  private int picks;

  /** Whether the thread has done something in this turn that others can see. */
  private boolean acted;

  /** Whether it has gone round a loop in vain. It then runs on until it does so again. */
  private boolean spins;

  private boolean woke;

  /** Whether it has gone on after that, so the act was more than an attempt. */
  boolean wentOn;

  @Override
  public void begin(Scheduler started) {
    scheduler = started;
  }

  void admit(
      Task task, List<Integer> wanted, BooleanSupplier resting, Function<Task, String> kindOf) {
    mover = task;
    choices = wanted;
    rests = resting;
    kinds = kindOf;
    picks = 0;
    acted = false;
    spins = false;
    woke = false;
    wentOn = false;
    alternatives.clear();
    outOfTurn.clear();
  }

  @Override
  public Task pick(Candidates candidates, Task last) {
    Task task = mover;
    if (task == scheduler.clockTask) {
      mover = null;
      return task;
    }
    if (task != null && task.isEnabled() && (picks == 0 || !pauses(task))) {
      // The turn of a wait loop changes nothing either, but it is no busy wait.
      spins |= task.op == Op.SPIN && !woke;
      woke =
          task.op != Op.SPIN
              && (woke || task.op == Op.WAKE || task.op == Op.PARK || task.op == Op.SLEEP);
      wentOn |= acted;
      acted |= isVisible(task) && !(picks == 0 && task.op == Op.YIELD);
      if (++picks == MAX_PICKS) {
        scheduler.stop(
            Ending.inconclusive(
                "a call of \"" + task.name() + "\" goes on and on, at " + task.programSite));
      }
      return task;
    }
    mover = null;
    Task driver = scheduler.threads.all().get(0);
    // A constructor may wait for a thread that it has started, or for a time.
    return driver.isEnabled() ? driver : RoundRobin.after(candidates, last);
  }

  private boolean pauses(Task task) {
    if (rests.getAsBoolean() || spins && task.op == Op.SPIN) {
      return true;
    }
    if (spins && task.isIdle()) {
      return false;
    }
    boolean locks =
        task.op == Op.ENTER || task.op == Op.CALL && LOCKING.contains(task.site.subject);
    return acted && (locks || task.locks.isEmpty() && isVisible(task) && task.site.inProgram);
  }

  private static boolean isVisible(Task task) {
    return switch (task.op) {
      case ENTER,
          WAKE,
          CALL,
          QUERY,
          VOLATILE_READ,
          VOLATILE_WRITE,
          PARK,
          SLEEP,
          YIELD,
          READ,
          WRITE ->
          true;
      default -> false;
    };
  }

  /**
   * Chooses among the oldest and the newest of each kind. Waiters in one place may still differ, as
   * by a ticket in a local variable, and then one of the two is the wrong one to wake.
   */
  @Override
  public Choice.Option choose(Choice choice) {
    if (choice.kind() != Choice.Topic.WAITER) {
      return choice.usual();
    }
    Map<String, Task> oldest = new TreeMap<>();
    Map<String, Task> newest = new TreeMap<>();
    for (Choice.Option option : choice.options()) {
      Task waiter = requireNonNull(option.thread());
      String kind = kinds.apply(waiter);
      if (oldest.putIfAbsent(kind, waiter) != null) {
        newest.put(kind, waiter);
      }
    }
    List<Task> all = new ArrayList<>(oldest.values());
    all.addAll(newest.values());
    int index = alternatives.size() < choices.size() ? choices.get(alternatives.size()) : 0;
    alternatives.add(all.size());
    Task chosen = all.get(Math.min(index, all.size() - 1));
    if (newest.containsValue(chosen)) {
      outOfTurn.add(chosen);
    }
    return requireNonNull(choice.withId(chosen.id));
  }
}
