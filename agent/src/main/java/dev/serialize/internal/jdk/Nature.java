package dev.serialize.internal.jdk;

/** What kind of thing a type of the JDK is, or one of its methods. {@link JdkTypes} says. */
public enum Nature {
  /** No thread can change it. A call on it uses only its arguments. */
  VALUE,
  /** An interface whose objects are mostly the program's, as {@code Runnable}'s are. */
  CALLBACK,
  /** Runs tasks. Its code has switch points, as the program's does. */
  RUNS_TASKS,
  /** Thread-safe. Each call is one operation on its object. */
  THREAD_SAFE,
  /** Not thread-safe. Each call begins with a plain access to the whole object. */
  COLLECTION,
  /** Its objects may be of one of the three kinds above. */
  SUPERTYPE,
  /** Keeps its state in its objects. */
  LOCAL,
  /** The same, but no run looks inside those. */
  LOCAL_CLOSED,
  /**
   * May use the JDK's static state or the world outside. Whatever is not listed is one of these.
   */
  SERVICE,
  /**
   * A service whose objects last from run to run and fill caches on first use. A run that looked
   * inside them would depend on the runs before it.
   */
  MACHINERY;

  public boolean isPure() {
    return this == VALUE || this == CALLBACK;
  }

  /** Whether a call through such a type may be on an object that the model has operations for. */
  public boolean isModelled() {
    return this == RUNS_TASKS || this == THREAD_SAFE || this == COLLECTION || this == SUPERTYPE;
  }

  /** Whether a run may give its objects switch points inside. */
  public boolean canBeOpened() {
    return !isPure() && this != RUNS_TASKS && this != LOCAL_CLOSED && this != MACHINERY;
  }

  public boolean reachesJvm() {
    return this == SERVICE || this == MACHINERY;
  }
}
