package dev.serialize.internal.memory;

import dev.serialize.internal.model.Site;
import dev.serialize.internal.model.Task;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** One field or element, with its latest writes in the order in which they were made. */
final class Cell {
  static final int MAX_WRITES = 8;

  /** A write that so many threads have read counts as known to all. */
  private static final int MAX_READERS = 64;

  /** Threads with higher numbers have their views in a map. */
  private static final int FEW_THREADS = 16;

  /** One value that the cell has had. */
  static final class Write {
    @Nullable Object value;

    /** Null for the first value, which every thread knows of. */
    final @Nullable Task thread;

    final int epoch;
    final Site site;

    /** Counts the writes of the whole run. */
    long number;

    long time;

    /** Bit n is set if the write n places before this one happens before it. */
    int follows;

    /** What a read that acquires learns from it. That of the newest write is the cell's own. */
    @Nullable VectorClock released;

    /** Whether a volatile access has written or read it, so that no later one sees an older. */
    boolean isInTotalOrder;

    /** Pairs of a thread and the epoch of its first read of this write that was no plain one. */
    private int[] readAt = {};

    /** Whether what it leads to through final fields has been made visible. */
    boolean isFrozen;

    Write(@Nullable Task thread, int epoch, Site site) {
      this.thread = thread;
      this.epoch = epoch;
      this.site = site;
    }

    boolean happensBefore(VectorClock clock) {
      return thread == null || epoch <= clock.get(thread.id);
    }

    void noteRead(Task task, VectorClock clock) {
      int at = 0;
      while (at < readAt.length && readAt[at] != task.id) {
        at += 2;
      }
      if (at == readAt.length && at < 2 * MAX_READERS) {
        readAt = Arrays.copyOf(readAt, at + 2);
        readAt[at] = task.id;
        readAt[at + 1] = clock.get(task.id);
      }
    }

    boolean wasReadBefore(VectorClock clock) {
      for (int at = 0; at < readAt.length; at += 2) {
        if (readAt[at + 1] <= clock.get(readAt[at])) {
          return true;
        }
      }
      return readAt.length == 2 * MAX_READERS;
    }
  }

  /** What one thread has last read here. */
  static final class View {
    final Task task;
    final @Nullable View next;
    @Nullable Write read;
    Site site = Site.NONE;

    /** How often the thread had synchronized, and slept, by then. */
    long synchronizations;

    long sleeps;

    /** The newest write then, and how often the thread has read since that one was made. */
    @Nullable Write newest;

    int choices;

    /** How often it has used the old value again without a choice; -1 if it does not. */
    int keptFor = -1;

    View(Task task, @Nullable View next) {
      this.task = task;
      this.next = next;
    }
  }

  final Object base;
  final long offset;
  final char type;
  final List<Write> writes = new ArrayList<>(2);
  final @Nullable Cell next;
  private @Nullable View views;
  private @Nullable Map<Task, View> viewsOfCrowd;

  Cell(Object base, long offset, char type, @Nullable Object value, @Nullable Cell next) {
    this.base = base;
    this.offset = offset;
    this.type = type;
    this.next = next;
    Write first = new Write(null, 0, Site.NONE);
    first.value = value;
    writes.add(first);
  }

  Write newest() {
    return writes.get(writes.size() - 1);
  }

  boolean isSame(@Nullable Object a, @Nullable Object b) {
    return type == 'L' ? a == b : Objects.equals(a, b);
  }

  View viewOf(Task task) {
    if (task.id >= FEW_THREADS) {
      viewsOfCrowd = viewsOfCrowd == null ? new HashMap<>(2) : viewsOfCrowd;
      return viewsOfCrowd.computeIfAbsent(task, unused -> new View(task, null));
    }
    for (View view = views; view != null; view = view.next) {
      if (view.task == task) {
        return view;
      }
    }
    views = new View(task, views);
    return views;
  }

  void add(Write write, VectorClock clock) {
    if (writes.size() == MAX_WRITES) {
      writes.remove(0);
    }
    for (int back = 1; back <= writes.size(); back++) {
      write.follows |= writes.get(writes.size() - back).happensBefore(clock) ? 1 << back : 0;
    }
    writes.add(write);
  }

  /**
   * What a read may return, the newest first and each value once.
   *
   * @param isLast whether a write hides all before it from this read
   * @param clock the reader's. A write is also hidden by a later one between it and the read
   */
  List<Write> visible(VectorClock clock, Predicate<Write> isLast) {
    List<Write> visible = new ArrayList<>(2);
    int hidden = 0;
    for (int back = 0; back < writes.size(); back++) {
      Write write = writes.get(writes.size() - 1 - back);
      if ((hidden >> back & 1) == 0 && !hasValueOf(visible, write)) {
        visible.add(write);
      }
      if (isLast.test(write)) {
        break;
      }
      hidden |= write.happensBefore(clock) ? write.follows << back : 0;
    }
    return visible;
  }

  private boolean hasValueOf(List<Write> others, Write write) {
    for (Write other : others) {
      if (isSame(other.value, write.value)) {
        return true;
      }
    }
    return false;
  }
}
