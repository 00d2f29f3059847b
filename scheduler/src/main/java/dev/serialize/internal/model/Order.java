package dev.serialize.internal.model;

/** How an operation orders the memory accesses around it. */
public enum Order {
  NONE,
  /** What follows it sees what other threads have released. */
  ACQUIRE,
  /** What precedes it is seen by the threads that acquire later. */
  RELEASE,
  BOTH;

  public boolean acquires() {
    return this == ACQUIRE || this == BOTH;
  }

  public boolean releases() {
    return this == RELEASE || this == BOTH;
  }
}
