package dev.serialize.internal.engine;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.bridge.Gate;
import dev.serialize.internal.bridge.Internals;
import dev.serialize.internal.bridge.ThreadHooks;
import org.jspecify.annotations.Nullable;

/**
 * Real threads that pass a baton. A thread is really started only when it is first picked, so it is
 * born with the baton and one that never runs costs nothing.
 */
public final class ThreadEngine implements Engine {
  public static final ThreadEngine INSTANCE = new ThreadEngine();

  /** Runs must have taken so long before their speed is worth a word. */
  private static final long WORTH_SAYING_NANOS = 4_000_000_000L;

  /** The real time of all runs, and the part of it in which the baton was on its way. */
  private long runNanos;

  private long handOverNanos;
  private long givenAt;

  private @Nullable Thread controller;
  private @Nullable Carrier newborn;
  private volatile boolean idle;

  private ThreadEngine() {}

  @Override
  public void run(Carrier first) {
    controller = Thread.currentThread();
    idle = false;
    ThreadHooks.onFibers = false;
    long start = System.nanoTime();
    if (!give(first)) {
      finish(first, null);
    }
    boolean interrupted = false;
    // The controller of a run that was given up stays here.
    while (!idle || controller != Thread.currentThread()) {
      Internals.park(0);
      interrupted |= Thread.interrupted();
    }
    runNanos += System.nanoTime() - start;
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  /** Says that a JDK with fibers would be much faster, if that is so. Otherwise it is empty. */
  public String advice() {
    int release = Runtime.version().feature();
    return release >= 21 || runNanos < WORTH_SAYING_NANOS || handOverNanos < runNanos / 2
        ? ""
        : "JDK "
            + release
            + " spent over half of the runs' time on starting and switching threads. JDK 21 or later does that many times faster";
  }

  /** Called by a real thread as its first act. */
  public void adopt() {
    Carrier carrier = requireNonNull(newborn);
    newborn = null;
    handOverNanos += System.nanoTime() - givenAt;
    finish(carrier, carrier.live());
  }

  @Override
  public boolean transfer(Carrier from, Carrier to) {
    from.turn = false;

    if (!give(to)) {
      Gate.holder = from.thread;
      return false;
    }
    awaitTurn(from);
    handOverNanos += System.nanoTime() - givenAt;
    return true;
  }

  @Override
  public void abandon(Carrier carrier) {
    finish(carrier, null);
    carrier.turn = false;
    awaitTurn(carrier);
  }

  @Override
  public boolean usesRealThreads() {
    return true;
  }

  private void finish(Carrier carrier, @Nullable Carrier next) {
    carrier.finished = true;
    if (next == null || !give(next)) {
      Gate.holder = null;
      Thread waiting = requireNonNull(controller);
      idle = true;
      Internals.unpark(waiting);
    }
  }

  /** Returns false if the system has no room for another thread. */
  private boolean give(Carrier next) {
    givenAt = System.nanoTime();
    Gate.holder = next.thread;
    Gate.depth = 1;
    if (next.started) {
      next.turn = true;
      Internals.unpark(next.thread);
    } else {
      next.started = true;
      newborn = next;
      ThreadHooks.newborn = next.thread;
      ThreadInternals.enlargeStack(next.thread);
      try {
        ThreadHooks.reallyStart(next.thread);
      } catch (OutOfMemoryError e) {
        next.started = false;
        return false;
      }
    }
    return true;
  }

  private static void awaitTurn(Carrier carrier) {
    while (!carrier.turn) {
      Internals.park(0);
      // The model keeps the interrupt status; a real one would keep this loop from parking.
      ThreadInternals.clearInterrupt(carrier.thread);
    }
  }
}
