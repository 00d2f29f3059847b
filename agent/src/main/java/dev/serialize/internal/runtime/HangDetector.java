package dev.serialize.internal.runtime;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.model.Diagnosis;
import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Scheduler;
import dev.serialize.internal.model.Task;
import dev.serialize.internal.model.Wire;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Finds the threads that wait for ever while others, such as a periodic task, go on and keep the
 * run from ending. A thread is stuck only if no code that the others could ever run can wake it.
 * This only looks, so the schedule is the same without it.
 */
final class HangDetector {
  /** Jumps of the clock before the first look. Each later look waits four times as long. */
  private static final int FIRST_LOOK = 1000;

  /** A thread that goes round a loop in vain, with its counts at the time of the look. */
  private record Poller(Task task, int turns, int idleTurns) {
    Poller(Task task) {
      this(task, task.turns(), task.idleTurns());
    }

    /** The two counts move at either side of one switch point. */
    boolean isStillIdle() {
      return task.isIdle() && task.idleTurns() - idleTurns >= task.turns() - turns - 1;
    }
  }

  private record Suspicion(Set<Task> stuck, List<Poller> pollers) {}

  private final Run run;
  private @Nullable Suspicion suspicion;
  private long nextLook = FIRST_LOOK;

  HangDetector(Run run) {
    this.run = run;
  }

  void consider() {
    if (suspicion != null) {
      confirm(suspicion);
    } else if (run.scheduler.ticks() >= nextLook) {
      nextLook *= 4;
      look();
    }
  }

  private void look() {
    Scheduler scheduler = run.scheduler;
    if (scheduler.processes.isUsed()
        || scheduler.rules.timing().until() != Scheduler.FOREVER
        || run.resources.mayWakeAnyone()) {
      return;
    }
    List<Task> alive =
        scheduler.threads.all().stream().filter(task -> !task.hasEnded() && !task.isJvm()).toList();
    if (alive.stream().anyMatch(task -> task.loopsForEver && keepsRunAlive(task))) {
      throw scheduler.end(new Diagnosis(scheduler.threads.all()).stuck(task -> task.loopsForEver));
    }
    Set<Task> stuck = new LinkedHashSet<>(alive);
    stuck.removeIf(task -> run.isWokenByItself(task) || isActive(task) && !task.isIdle());
    Map<Task, Reach> loops = new HashMap<>();
    Reach reach = new Reach(run, false);
    Set<Task> followed = new HashSet<>();
    while (true) {
      boolean fewer =
          stuck.removeIf(
              task ->
                  isActive(task)
                      ? reach.mayChange(loops.computeIfAbsent(task, this::loopOf))
                      : mayGoOn(task, stuck, reach));
      // If no thread gets anywhere, the model finds that by itself.
      if (reach.code.isUnbounded
          || stuck.size() == alive.size()
          || stuck.stream().noneMatch(this::keepsRunAlive)) {
        return;
      }
      Optional<Task> next =
          alive.stream()
              .filter(task -> !stuck.contains(task) && !followed.contains(task))
              .findFirst();
      if (!fewer && next.isEmpty()) {
        suspicion =
            new Suspicion(
                stuck, stuck.stream().filter(HangDetector::isActive).map(Poller::new).toList());
        return;
      } else if (!fewer) {
        followed.add(next.get());
        reach.add(next.get());
      }
    }
  }

  private static boolean isActive(Task task) {
    return task.isEnabled() || task.hasTimer() || task.op == Op.SPIN && !task.loopsForEver;
  }

  private Reach loopOf(Task poller) {
    Reach loop = new Reach(run, true);
    loop.add(poller);
    return loop;
  }

  /**
   * What a thread polls for may have been done already, so each must first make a whole turn more.
   */
  private void confirm(Suspicion suspected) {
    if (!suspected.pollers.stream().allMatch(Poller::isStillIdle)) {
      suspicion = null;
    } else if (suspected.pollers.stream()
        .allMatch(poller -> poller.task.turns() > poller.turns + 1)) {
      if (run.scheduler.outside.awaitVisitor(Scheduler.FOREVER)) {
        suspicion = null;
        return;
      }
      List<Task> polling =
          suspected.pollers.stream().map(Poller::task).filter(task -> !task.daemon).toList();
      throw run.scheduler.end(
          polling.isEmpty()
              ? new Diagnosis(run.scheduler.threads.all())
                  .stuck(
                      task ->
                          suspected.stuck.contains(task)
                              && suspected.pollers.stream()
                                  .noneMatch(poller -> poller.task == task))
              : Diagnosis.polling(polling));
    }
  }

  /** A test ends with its own thread. */
  private boolean keepsRunAlive(Task task) {
    return run.shutdown.awaitsThreads ? !task.daemon : task.id == 0;
  }

  private boolean mayGoOn(Task task, Set<Task> stuck, Reach reach) {
    if (task.isStarved()) {
      return run.scheduler.threads.all().stream()
          .anyMatch(other -> other.isVirtual && !other.hasEnded() && !stuck.contains(other));
    }
    Task other =
        task.op == Op.JOIN
            ? requireNonNull(task.target).task
            : new Diagnosis(run.scheduler.threads.all()).holder(task);
    if (other != null) {
      // A thread that polls never ends, but it does release its locks.
      return !other.hasEnded() && (!stuck.contains(other) || task.op != Op.JOIN && isActive(other));
    }
    if (Wire.awaitedBy(task) != null) {
      return reach.code.mayUseNetwork || reach.hasDescriptors;
    }
    if (task.loopsForEver || task.op == Op.PARK && task.site.inProgram) {
      return false;
    }
    Object blocker =
        task.op == Op.PARK
            ? LockSupport.getBlocker(task.thread)
            : task.target == null ? null : task.target.object;
    // Whatever a thread waits for with no blocker has the thread in a list.
    Object awaited = blocker == null ? task.thread : blocker;
    if (task.op == Op.WAKE && task.site.inProgram) {
      return awaited instanceof Thread || reach.code.notifies && reach.has(awaited);
    }
    return reach.jdkHas(awaited)
        || (reach.code.signals || reach.code.notifies) && reach.has(awaited);
  }
}
