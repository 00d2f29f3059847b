package dev.serialize.internal.model;

import java.util.ArrayList;
import java.util.List;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/**
 * The processes of a simulated environment. A process is a task that no strategy is asked about: it
 * runs at exactly its time, before anything else that is due then, and takes no time itself.
 */
public final class ProcessQueue {
  private record Entry(long time, long order, Task task) implements Comparable<Entry> {
    @Override
    public int compareTo(Entry other) {
      return time != other.time ? Long.compare(time, other.time) : Long.compare(order, other.order);
    }
  }

  private final Scheduler scheduler;
  private @Nullable PriorityQueue<Entry> entries;
  private final List<Task> passive = new ArrayList<>(0);
  private long order;

  /** The process that goes on after the next step of any other task. */
  private @Nullable Task watcher;

  private @Nullable Task director;
  private boolean used;

  ProcessQueue(Scheduler scheduler) {
    this.scheduler = scheduler;
  }

  /** Whether the run has any process. */
  public boolean isUsed() {
    return used;
  }

  /** Makes a process of a task that has not begun. It is passive until activated. */
  public void enlist(Task task) {
    convert(task);
    passive.add(task);
    task.dormant = true;
    task.queued = true;
  }

  /** Makes a process of the running task, and has the run end when that does. */
  public void direct(Task task) {
    if (!task.isProcess) {
      convert(task);
      director = task;
    }
  }

  private void convert(Task task) {
    used = true;
    scheduler.candidates.remove(task);
    task.isProcess = true;
    task.atomic++;
  }

  boolean hasDirector() {
    return director != null;
  }

  boolean isDirector(Task task) {
    return task == director;
  }

  public boolean isPassive(Task task) {
    return passive.contains(task);
  }

  /** Schedules a passive process. One that is not passive is left as it is. */
  public void activate(Task task, long time) {
    if (passive.remove(task)) {
      add(task, time);
    }
  }

  /** Makes a scheduled process passive. */
  public void cancel(Task task) {
    if (entries != null && entries.removeIf(entry -> entry.task == task)) {
      passive.add(task);
      setLimit();
    }
  }

  /** Suspends the running process until a time. */
  public void hold(Task task, long time) {
    add(task, time);
    suspend(task, Op.SLEEP, time - scheduler.clock.now);
  }

  /** Suspends the running process until it is activated. */
  public void passivate(Task task) {
    passive.add(task);
    suspend(task, Op.PARK, 0);
  }

  /** Suspends the running process for one step of another task. */
  public void awaitStep(Task task) {
    watcher = task;
    suspend(task, Op.PARK, 0);
  }

  private void suspend(Task task, Op op, long detail) {
    task.announce(op, null, detail, Site.NONE);
    task.dormant = true;
    scheduler.candidates.remove(task);
    task.queued = true;
    scheduler.await(task);
    scheduler.emit(task, op, null, detail, Site.NONE);
  }

  private void add(Task task, long time) {
    if (entries == null) {
      entries = new PriorityQueue<>();
    }
    entries.add(new Entry(time, order++, task));
    setLimit();
  }

  private void setLimit() {
    long until = scheduler.rules.timing().until();
    scheduler.clock.limit =
        entries == null || entries.isEmpty() ? until : Math.min(until, entries.element().time);
  }

  boolean hasEntries() {
    return entries != null && !entries.isEmpty();
  }

  /** Returns the process that must run now, if any, given the task that has just stepped. */
  @Nullable Task due(Task last) {
    Task next = scheduler.candidates.process();
    if (next == null && watcher != null && last != watcher) {
      next = watcher;
      watcher = null;
    }
    if (next == null
        && entries != null
        && !entries.isEmpty()
        && entries.element().time <= scheduler.clock.now) {
      next = entries.remove().task;
      setLimit();
    }
    if (next != null) {
      next.dormant = false;
      next.queued = false;
      scheduler.candidates.add(next);
    }
    return next;
  }

  /** Whether a process waits here, and so for nothing that a thread could interrupt or grant. */
  boolean holds(Task task) {
    return task.isProcess && task.queued;
  }
}
