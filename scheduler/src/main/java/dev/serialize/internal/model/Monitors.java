package dev.serialize.internal.model;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Monitors and their wait sets.
 *
 * <p>A task that wants a monitor is either <em>invited</em>, which means enabled while the monitor
 * is free, or <em>entering</em>, which means blocked until a release invites it.
 */
public final class Monitors {
  /** How many a release invites when sampling, so that a crowd does not slow every step. */
  private static final int INVITATIONS = 16;

  private final Scheduler scheduler;

  Monitors(Scheduler scheduler) {
    this.scheduler = scheduler;
  }

  public void enter(Task task, Shadow monitor, Site site) {
    if (monitor.owner == task) {
      // Another thread might have been the one to run this initializer.
      if (task.atomic > 0 && scheduler.rules.mode().searches()) {
        scheduler.emit(task, Op.CONTEND, monitor, 0, site);
      }
      monitor.holds++;
      return;
    }
    boolean point = Scheduler.isPoint(task, site);
    if (point || monitor.owner != null) {
      if (!point) {
        scheduler.emit(task, Op.CONTEND, monitor, 0, site);
      }
      task.announce(Op.ENTER, monitor, 0, site);
      queue(task);
      scheduler.await(task);
    }
    take(task, monitor, 1);
    scheduler.emit(task, Op.ENTER, monitor, 0, site);
  }

  /** Leaves a monitor that the task owns. The end of the outermost block is a switch point. */
  public void exit(Task task, Shadow monitor, Site site) {
    // Where plain accesses are points, the next of them stands in for this one.
    if (release(task, monitor, site) && !scheduler.rules.plainPoints()) {
      scheduler.offer(task, Op.EXIT, monitor, 0, site);
    }
  }

  /** Leaves a monitor without a switch point, and returns whether that freed it. */
  public boolean release(Task task, Shadow monitor, Site site) {
    if (--monitor.holds > 0) {
      return false;
    }
    free(task, monitor);
    scheduler.emit(task, Op.EXIT, monitor, 0, site);
    return true;
  }

  /** {@code Object.wait}. Returns false if an interrupt, which is then consumed, ended it. */
  public boolean await(Task task, Shadow monitor, long timeout, Site site) {
    if (scheduler.rules.spurious()) {
      // Schedule files count on a switch point before this choice.
      scheduler.offer(task, Op.WAIT, monitor, 0, site);
    }
    if (scheduler.threads.consumeInterrupt(task)) {
      return false;
    }
    int holds = monitor.holds;
    free(task, monitor);
    if (monitor.waiting == null) {
      monitor.waiting = new ArrayList<>(4);
    }
    monitor.waiting.add(task);
    task.notified = false;
    long began = scheduler.clock.now;
    scheduler.emit(task, Op.WAIT, monitor, 0, site);
    task.announce(Op.WAKE, monitor, 0, site);
    if (scheduler.parking.wakesSpuriously(task)) {
      queue(task);
    } else {
      scheduler.lieDormant(task, timeout);
    }
    scheduler.await(task);
    if (!task.notified) {
      monitor.waiting.remove(task);
    }
    take(task, monitor, holds);
    scheduler.emit(task, Op.WAKE, monitor, Detail.NOTIFIED.onlyIf(task.notified), site);
    // A notified thread returns normally with its interrupt pending, so no notification is lost.
    return task.notified
        || missesInterrupt(task, scheduler.clock.now - began >= timeout)
        || !scheduler.threads.consumeInterrupt(task);
  }

  /** A virtual thread whose time was up may return before it looks at its interrupt status. */
  private boolean missesInterrupt(Task task, boolean timedOut) {
    return task.isVirtual
        && task.interrupted
        && timedOut
        && scheduler.choose(Choice.whether(Choice.Topic.LATE_INTERRUPT, task, true))
            == Choice.Option.YES;
  }

  public void notifyOne(Task task, Shadow monitor, Site site) {
    scheduler.offer(task, Op.NOTIFY, monitor, 0, site);
    List<Task> waiters = new ArrayList<>(monitor.waitSet().size());
    for (Task waiter : monitor.waitSet()) {
      if (waiter.dormant) {
        waiters.add(waiter);
      }
    }
    Task woken = takerAmong(task, monitor, leaving(monitor, !waiters.isEmpty()), site);
    if (woken == null && !waiters.isEmpty()) {
      boolean choice = waiters.size() > 1 && Scheduler.isPoint(task, site);
      woken =
          choice
              ? requireNonNull(
                  scheduler.choose(Choice.among(Choice.Topic.WAITER, task, waiters, 0)).thread())
              : waiters.get(0);
    }
    if (woken != null) {
      scheduler.spins.changed(task);
      woken.notified = woken.op == Op.WAKE;
    }
    scheduler.emit(task, Op.NOTIFY, monitor, woken == null ? -1 : woken.id, site);
    // A join finds that its thread still lives, and waits on.
    if (woken != null && woken.notified) {
      monitor.waitSet().remove(woken);
      wake(woken);
    }
  }

  /**
   * The threads in the wait set that a notify is not meant for. One that has been interrupted or
   * has timed out stays in the set until it runs, and a join is a wait on the monitor of its
   * thread.
   *
   * @param contested whether another thread would miss the notification
   */
  private static List<Task> leaving(Shadow monitor, boolean contested) {
    List<Task> leaving = new ArrayList<>(0);
    for (Task waiter : monitor.waitSet()) {
      if (!waiter.dormant && (contested || waiter.interrupted)) {
        leaving.add(waiter);
      }
    }
    Task thread = monitor.task;
    if (contested && thread != null && thread.joiners != null && !thread.isVirtual) {
      leaving.addAll(thread.joiners);
    }
    return leaving;
  }

  /** The JDK's own waits are in loops, so there is no choice for them. A thread's end has one. */
  private @Nullable Task takerAmong(Task task, Shadow monitor, List<Task> leaving, Site site) {
    return leaving.isEmpty() || !Scheduler.isPoint(task, site) && monitor != task.self
        ? null
        : scheduler.choose(Choice.amongOrNone(Choice.Topic.LEAVING_WAITER, task, leaving)).thread();
  }

  public void notifyAll(Task task, Shadow monitor, Site site) {
    for (Task waiter : monitor.waitSet()) {
      waiter.notified =
          waiter.dormant
              || waiter.interrupted && takerAmong(task, monitor, List.of(waiter), site) != null;
    }
    scheduler.emit(task, Op.NOTIFY_ALL, monitor, monitor.waitSet().size(), site);
    if (wakeAll(monitor)) {
      scheduler.spins.changed(task);
    }
  }

  boolean wakeAll(Shadow monitor) {
    List<Task> waiting = monitor.waiting;
    if (waiting == null || waiting.isEmpty()) {
      return false;
    }
    for (int i = 0; i < waiting.size(); i++) {
      wake(waiting.get(i));
    }
    waiting.clear();
    return true;
  }

  private void wake(Task waiter) {
    if (waiter.dormant) {
      waiter.notified = true;
      scheduler.rouse(waiter);
    }
  }

  /** Waits until the monitor is free, as the JDK does where it takes one only for a moment. */
  void passThrough(Task task, Shadow monitor) {
    if (monitor.owner != null && monitor.owner != task) {
      enter(task, monitor, Site.NONE);
      release(task, monitor, Site.NONE);
    }
  }

  /** Lines a task up for the monitor that is the target of its pending operation. */
  void queue(Task task) {
    Shadow monitor = requireNonNull(task.target);
    if (monitor.entering == null || monitor.invited == null) {
      monitor.entering = new ArrayDeque<>(4);
      monitor.invited = new ArrayDeque<>(4);
    }
    if (monitor.owner == null) {
      monitor.invited.add(task);
      scheduler.candidates.add(task);
    } else {
      monitor.entering.add(task);
      scheduler.candidates.remove(task);
    }
  }

  private void take(Task task, Shadow monitor, int holds) {
    monitor.owner = task;
    monitor.holds = holds;
    task.locks.add(monitor);
    if (monitor.invited != null && monitor.entering != null) {
      for (Task rival = monitor.invited.poll(); rival != null; rival = monitor.invited.poll()) {
        if (rival != task) {
          monitor.entering.add(rival);
          scheduler.candidates.remove(rival);
        }
      }
    }
  }

  private void free(Task task, Shadow monitor) {
    monitor.owner = null;
    monitor.holds = 0;
    task.locks.remove(task.locks.lastIndexOf(monitor));
    if (monitor.invited != null && monitor.entering != null) {
      int invitations =
          scheduler.rules.mode() == Rules.Mode.SAMPLE ? INVITATIONS : Integer.MAX_VALUE;
      while (invitations-- > 0 && !monitor.entering.isEmpty()) {
        Task next = monitor.entering.remove();
        monitor.invited.add(next);
        scheduler.candidates.add(next);
      }
    }
  }
}
