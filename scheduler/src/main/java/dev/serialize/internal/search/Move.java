package dev.serialize.internal.search;

import dev.serialize.internal.model.Rng;
import dev.serialize.internal.model.Task;

/**
 * One decision of a schedule.
 *
 * @param thread the lineage of the thread that steps
 * @param choice the lineage of the waiter that its notify wakes, or {@link #SPURIOUS} or {@link
 *     #FAITHFUL} for its wait; {@link #ANY} if it has no such choice or that is open
 * @param check a hash of the operation that the thread is expected at; 0 if that is unknown
 */
public record Move(long thread, long choice, long check) {
  static final long ANY = 0;
  static final long FAITHFUL = 1;
  static final long SPURIOUS = 2;

  static long checkOf(Task task) {
    return Rng.mix(task.site.key, task.op.label().hashCode()) | 1;
  }

  boolean covers(Move other) {
    return thread == other.thread
        && (choice == other.choice || choice == ANY || other.choice == ANY);
  }
}
