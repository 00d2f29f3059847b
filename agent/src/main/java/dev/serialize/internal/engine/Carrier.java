package dev.serialize.internal.engine;

import org.jspecify.annotations.Nullable;

/** A thread of the program as an engine sees it. */
public abstract class Carrier {
  public Thread thread;

  boolean started;
  boolean finished;

  /** The thread engine's baton. */
  volatile boolean turn;

  /** The fiber engine's continuation. */
  @Nullable Object fiber;

  protected Carrier(Thread thread) {
    this.thread = thread;
  }

  /** Runs the thread from beginning to end, and returns who runs next; null if nobody. */
  protected abstract @Nullable Carrier live();

  public final boolean hasStarted() {
    return started;
  }

  /** Whether it has begun and its stack has not yet unwound. */
  public final boolean isSuspended() {
    return started && !finished;
  }
}
