package dev.serialize.internal.model;

import org.jspecify.annotations.Nullable;

/** Watches a run and changes nothing in it. */
public interface Listener {
  /** Called once, before the first step. */
  default void begin(Scheduler scheduler) {}

  /** The strategy has picked this task, which now performs its pending operation. */
  default void step(Task task) {}

  /** An operation has taken effect; an access is about to. A step holds any number of events. */
  default void event(Task task, Op op, @Nullable Shadow target, long detail, Site site) {}

  /** A choice within a step has been made. */
  default void chose(Choice choice, Choice.Option option) {}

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
}
