package dev.serialize.internal.model;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Watches a run. What is a switch point never depends on a listener. */
public interface Listener {
  /** Called once, before the first step. */
  default void begin(Scheduler scheduler) {}

  /** The strategy has picked this task, which now performs its pending operation. */
  default void step(Task task) {}

  /** An operation has taken effect; an access is about to. A step holds any number of events. */
  default void event(Task task, Op op, @Nullable Shadow target, long detail, Site site) {}

  /** A choice within a step has been made. */
  default void chose(Choice choice, Choice.Option option) {}

  /** The running thread ends a timed wait or a sleep that had so much time left. */
  default void cutShort(Task waiter, long nanosLeft) {}

  /** Whether it needs what the main thread does before there is another. */
  default boolean seesLoneThread() {
    return true;
  }

  /** Whether a long run must keep even the shadows that nothing {@link Shadow#mentions}. */
  default boolean needsEveryShadow() {
    return true;
  }

  /** Whether it needs what the JDK's code does to the objects that the program uses, in any run. */
  default boolean seesInsideJdk() {
    return false;
  }

  /** Whether it needs the plain accesses that are not switch points. A long run asks again. */
  default boolean seesAllAccesses() {
    return false;
  }

  /** Whether it wants to hear of arguments, results and the tasks of pools. */
  default boolean seesValues() {
    return false;
  }

  /** The next argument of the call that the task has just begun at this site, or its result. */
  default void value(Task task, Site site, @Nullable Object value, boolean isResult) {}

  /** The program hands a piece of work to an executor or a future. */
  default void submitted(Task task, Shadow work) {}

  /** An executor or a future is about to call this object. */
  default void called(Task task, Shadow work) {}

  /** The task begins or resumes a suspending function of its {@link Task#coroutine}. */
  default void resumed(Task task) {}

  /** An invariant has been found false, having made these reads. */
  default void violated(List<Read> reads) {}

  /** A read that was no operation. The offset is as in the detail of an access. */
  record Read(Shadow target, long offset, Site site) {}
}
