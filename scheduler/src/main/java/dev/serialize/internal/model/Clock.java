package dev.serialize.internal.model;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Model time, and the timers of the tasks that wait for it. */
public final class Clock {
  /** Reads of a clock that stands still, after which it is nudged so that timed loops end. */
  private static final int PATIENT_READS = 64;

  /** Far enough for any program, and near enough that sums of times do not overflow. */
  private static final long HORIZON = Long.MAX_VALUE / 2;

  long now;

  /** The time cannot pass this without a process having its turn, or the run ending. */
  long limit = Scheduler.FOREVER;

  /** How often the program has read the time. */
  long reads;

  private long lastRead = -1;
  private int repeatedReads;

  /** A binary heap by deadline. */
  private Task[] timers = new Task[4];

  private int size;

  /** Nanoseconds since the run began. */
  public long now() {
    return now;
  }

  /** Reads the time for the program, which never sees the same time twice. */
  public long read() {
    reads++;
    advance(1000);
    return now;
  }

  /** Reads the time for the JDK, which leaves it as it is unless it loops until it changes. */
  public long poll() {
    if (now != lastRead) {
      repeatedReads = 0;
    } else if (++repeatedReads > PATIENT_READS) {
      advance(1000L * (repeatedReads - PATIENT_READS));
    }
    lastRead = now;
    return now;
  }

  /** Moves the time on for a driver, but not past the next timer. */
  public void skip(long nanos) {
    advance(hasTimers() ? Math.max(0, Math.min(nanos, next() - now)) : nanos);
  }

  /** Whether one more {@link #poll} would be the first to move the time. */
  public boolean isOutOfPatience() {
    return now == lastRead && repeatedReads == PATIENT_READS;
  }

  /** The polls so far were no loop that waits for the time to change. */
  public void forgetPolls() {
    repeatedReads = 0;
  }

  /** The time that it will be after so long, or at the limit if that comes first. */
  long after(long nanos) {
    return nanos < limit - now ? now + nanos : limit;
  }

  private void advance(long nanos) {
    now = after(nanos);
  }

  public boolean hasTimers() {
    return size > 0;
  }

  /** The earliest deadline. There must be a timer. */
  public long next() {
    return timers[0].deadline;
  }

  /** Whose that is. */
  Task first() {
    return timers[0];
  }

  /** Sets a timer, unless the delay is as good as for ever. */
  boolean set(Task task, long delay) {
    if (delay >= HORIZON - now) {
      return false;
    }
    if (size == timers.length) {
      timers = Arrays.copyOf(timers, 2 * size);
    }
    task.deadline = now + delay;
    place(task, size++);
    return true;
  }

  void cancel(Task task) {
    Task last = timers[--size];
    if (last != task) {
      place(last, task.timerSlot);
    }
    task.timerSlot = -1;
    task.deadline = Task.NEVER;
  }

  /**
   * Cancels all timers if they are those of idle dispatchers. They would run out again and again,
   * and so hide that no thread can go on.
   */
  void dropIdleTimers() {
    for (int i = 0; i < size; i++) {
      if (!timers[i].isIdleDispatcher() || timers[i].joiners != null) {
        return;
      }
    }
    while (size > 0) {
      cancel(timers[0]);
    }
  }

  /** Removes and returns a task whose time has come. */
  @Nullable Task due() {
    if (size == 0 || timers[0].deadline > now) {
      return null;
    }
    Task task = timers[0];
    cancel(task);
    return task;
  }

  private void place(Task task, int from) {
    int slot = from;
    while (slot > 0 && before(task, timers[(slot - 1) / 2])) {
      slot = move((slot - 1) / 2, slot);
    }
    while (2 * slot + 1 < size) {
      int child = 2 * slot + 1;
      if (child + 1 < size && before(timers[child + 1], timers[child])) {
        child++;
      }
      if (!before(timers[child], task)) {
        break;
      }
      slot = move(child, slot);
    }
    timers[slot] = task;
    task.timerSlot = slot;
  }

  private int move(int from, int to) {
    timers[to] = timers[from];
    timers[to].timerSlot = to;
    return from;
  }

  private static boolean before(Task a, Task b) {
    return a.deadline < b.deadline || a.deadline == b.deadline && a.id < b.id;
  }
}
