package dev.serialize.internal.model;

import java.util.List;

/** Makes every choice of a run. */
public interface Strategy {
  /** Called once, before the first step. */
  default void begin(Scheduler scheduler) {}

  /**
   * Picks who takes the next step. The clock is a candidate when a timer may fire. A strategy that
   * follows a record may also return a clock that is not, which then jumps all the same.
   *
   * @param last the task that took the previous step, which may no longer be a candidate
   */
  Task pick(Candidates candidates, Task last);

  /** Picks whom {@code notify} wakes, among two or more. */
  Task pickWaiter(List<Task> waiters);

  /** Decides whether the wait or park that a task now begins may return for no reason. */
  boolean wakesSpuriously(Task task);

  /** Whether it is waiting for a person just now. Asked from another thread. */
  default boolean isAwaitingUser() {
    return false;
  }
}
