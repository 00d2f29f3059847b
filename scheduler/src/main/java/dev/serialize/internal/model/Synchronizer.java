package dev.serialize.internal.model;

import org.jspecify.annotations.Nullable;

/** A view of a JDK lock, semaphore or latch, whose own code does the work. */
public interface Synchronizer {
  /** The level of a lock that readers share, and the need of one more reader. */
  int SHARED = 1;

  /** The level of a lock that nobody holds, and the need of a writer. */
  int FREE = 2;

  /**
   * How available it is: the permits of a semaphore; the length of a queue; 1 for an open latch;
   * for a lock {@link #FREE}, {@link #SHARED} or 0 if taken.
   */
  int level();

  /** The thread that holds it exclusively. */
  @Nullable Thread owner();

  /** Whether it is a lock that has the thread in its queue, as after a condition's signal. */
  boolean isWantedBy(Thread thread);

  /** Whether a call with this {@link Task#need} goes through without blocking at this level. */
  static boolean admits(int level, int need) {
    return need >= 0 ? need == 0 || level >= need : level < -need;
  }

  /** The name of the class that users know it by. */
  String typeName();
}
