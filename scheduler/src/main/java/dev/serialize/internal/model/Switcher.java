package dev.serialize.internal.model;

/** The part of an engine that the model needs. */
public interface Switcher {
  /** Suspends the caller and runs the other. Returns when the caller is resumed. */
  void transfer(Task from, Task to);

  /** The run is over, and the calling thread is about to unwind. */
  default void leaving() {}
}
