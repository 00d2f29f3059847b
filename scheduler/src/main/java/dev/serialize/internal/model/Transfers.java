package dev.serialize.internal.model;

import java.util.PriorityQueue;

/** The primitives on which the modelled network is built: waits for it, and timers of its own. */
public final class Transfers {
  private record Alarm(long time, long number, Runnable action) implements Comparable<Alarm> {
    @Override
    public int compareTo(Alarm other) {
      return time != other.time
          ? Long.compare(time, other.time)
          : Long.compare(number, other.number);
    }
  }

  private final Scheduler scheduler;
  private final PriorityQueue<Alarm> alarms = new PriorityQueue<>();

  /** Stands among the clock's timers for the first alarm. */
  private final Task timer;

  private long alarmsSet;
  private boolean isRinging;

  Transfers(Scheduler scheduler) {
    this.scheduler = scheduler;
    Task clock = scheduler.clockTask;
    timer = new Task(Task.CLOCK, clock.lineage, clock.thread, clock.self, true);
  }

  /** Blocks the task until {@link #wake}, the timeout or an interrupt. */
  public void await(Task task, Op op, Shadow wire, long timeout, Site site) {
    scheduler.emit(task, op, wire, Wire.NOTHING, site);
    task.announce(op, wire, Wire.PENDING, site);
    scheduler.mayTimeOut(task, timeout);
    scheduler.lieDormant(task, timeout);
    scheduler.await(task);
    scheduler.emit(task, op, wire, Wire.WOKEN, site);
  }

  public void wake(Task waiter) {
    scheduler.emit(
        isRinging ? scheduler.clockTask : scheduler.current(), Op.READY, waiter.self, 0, Site.NONE);
    if (waiter.dormant) {
      scheduler.rouse(waiter);
    }
  }

  /** Runs the action between two steps, once so much model time has passed. */
  public void after(long nanos, Runnable action) {
    alarms.add(new Alarm(scheduler.clock.now + nanos, alarmsSet++, action));
    setTimer();
    if (!isRinging) {
      scheduler.emit(scheduler.current(), Op.TIME, null, Detail.SETS_TIMER.value(), Site.NONE);
    }
  }

  /** Whether the network may change although no thread uses it. */
  public boolean hasAlarms() {
    return !alarms.isEmpty();
  }

  private void setTimer() {
    if (timer.hasTimer()) {
      scheduler.clock.cancel(timer);
    }
    if (!alarms.isEmpty()) {
      scheduler.clock.set(timer, alarms.element().time - scheduler.clock.now);
    }
  }

  void ring() {
    isRinging = true;
    scheduler.emit(scheduler.clockTask, Op.READY, null, 0, Site.NONE);
    alarms.remove().action.run();
    isRinging = false;
    setTimer();
    scheduler.spins.progress();
  }
}
