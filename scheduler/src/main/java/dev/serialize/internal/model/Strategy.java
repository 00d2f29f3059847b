package dev.serialize.internal.model;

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

  /** Makes a choice that comes within a step. It has two options or more. */
  default Choice.Option choose(Choice choice) {
    return choice.usual();
  }

  /** Comes when no thread will ever run again. Returns whether it has woken one. */
  default boolean rescue() {
    return false;
  }

  /** Whether it is waiting for a person just now. Asked from another thread. */
  default boolean isAwaitingUser() {
    return false;
  }
}
