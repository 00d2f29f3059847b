package dev.serialize.it.differential;

import java.util.List;
import java.util.stream.Stream;

/** The syntax tree of a generated program. Each leaf writes one observation to its thread's log. */
sealed interface Statement extends Step {
  /** Monitors below this number are plain objects; the others are those of the threads. */
  int OBJECTS = 2;

  int FLAGS = 2;

  /** A primitive. Its target is a monitor, a thread, a flag or a class, as the action needs. */
  record Act(Action action, int target, Timeout timeout) implements Statement {
    Act(Action action, int target) {
      this(action, target, Timeout.NONE);
    }
  }

  record Synchronized(int monitor, List<Statement> body) implements Statement {}

  /** Runs its body if a volatile flag has not been set. */
  record Unless(int flag, List<Statement> body) implements Statement {}

  /** Java code that uses the {@link Library}, and so is beyond the reference. */
  record Call(String code, boolean hasValue) implements Statement {}

  /** Holds a lock of the library for its body. */
  record Locked(String lock, List<Statement> body) implements Statement {}

  enum Action {
    WAIT,
    NOTIFY,
    NOTIFY_ALL,
    INTERRUPT,
    IS_INTERRUPTED,
    CLEAR_INTERRUPT,
    JOIN,
    IS_ALIVE,
    /** Observes the state of a thread that waits or has ended, and of any other only "active". */
    GET_STATE,
    PARK,
    PARK_UNTIL,
    UNPARK,
    SLEEP,
    /** Observes whether a millisecond has passed since before the threads were started. */
    READ_CLOCK,
    SET_FLAG,
    READ_FLAG,
    INCREMENT,
    COMPARE_AND_SET,
    NEW,
    READ_STATIC,
    CALL_STATIC,
    /** Ends a class initializer with an exception. */
    THROW
  }

  enum Timeout {
    NONE,
    /** A millisecond, which is well within the default of {@code stall}. */
    SHORT,
    /** {@code Long.MAX_VALUE}. */
    ENDLESS,
    /** A deadline a second ago. */
    PAST,
    /** The deadline {@code Long.MIN_VALUE}. */
    LONG_AGO
  }

  default List<Statement> body() {
    return List.of();
  }

  /** This statement and all inside it. */
  default Stream<Statement> flatten() {
    return Stream.concat(Stream.of(this), body().stream().flatMap(Statement::flatten));
  }
}
