package dev.serialize.internal.model;

import org.jspecify.annotations.Nullable;

/** Park and unpark, on which all of {@code java.util.concurrent} blocks. */
public final class Parking {
  private final Scheduler scheduler;

  Parking(Scheduler scheduler) {
    this.scheduler = scheduler;
  }

  /**
   * Parks the task.
   *
   * @param blocker what the thread waits for
   * @param forLock whether that is a lock, which some thread owns, rather than a signal
   */
  public void park(Task task, @Nullable Shadow blocker, boolean forLock, long timeout, Site site) {
    boolean mayBeSpurious = site.inProgram && scheduler.rules.spurious();
    if (mayBeSpurious) {
      scheduler.offer(task, Op.WAIT, blocker, 0, site);
    }
    task.announce(Op.PARK, blocker, 0, site);
    task.parkedForLock = forLock;
    scheduler.mayTimeOut(task, timeout);
    if (!task.permit
        && !task.interrupted
        && !(task.interruptPermit && site.inProgram)
        && timeout > 0
        && !(mayBeSpurious && wakesSpuriously(task))) {
      scheduler.lieDormant(task, timeout);
    }
    scheduler.await(task);
    scheduler.emit(task, Op.PARK, blocker, 0, site);
    task.permit = false;
    task.interruptPermit = false;
  }

  /** Has no effect on a thread that has not been started. */
  public void unpark(Task task, Shadow thread, Site site) {
    scheduler.perform(task, Op.UNPARK, thread, 0, site);
    if (site.inProgram) {
      scheduler.threads.needStart(task, thread);
    }
    Task other = thread.task;
    if (other != null) {
      if (site != Site.NONE && !other.permit) {
        scheduler.spins.changed(task);
      }
      grant(other);
    }
  }

  /**
   * Whether the wait, park or {@code Condition.await} that the task now begins returns for no
   * reason.
   */
  public boolean wakesSpuriously(Task task) {
    return isSpurious(Choice.Topic.SPURIOUS, task);
  }

  /** Whether the weak compare-and-set that the task now makes fails for no reason. */
  public boolean failsSpuriously(Task task) {
    boolean fails = isSpurious(Choice.Topic.WEAK_SWAP, task);
    if (fails) {
      // The next turn of its loop may succeed, so the thread must not rest.
      scheduler.spins.changed(task);
    }
    return fails;
  }

  private boolean isSpurious(Choice.Topic kind, Task task) {
    if (!scheduler.rules.spurious()) {
      return false;
    }
    // A search would not end if a loop could wake again and again.
    boolean allowed = !(scheduler.rules.mode().searches() && task.wokeSpuriously);
    boolean wakes = scheduler.choose(Choice.whether(kind, task, allowed)) == Choice.Option.YES;
    task.wokeSpuriously |= wakes;
    return wakes;
  }

  void grant(Task task) {
    task.permit = true;
    if (task.dormant && task.op == Op.PARK) {
      scheduler.rouse(task);
    }
  }
}
