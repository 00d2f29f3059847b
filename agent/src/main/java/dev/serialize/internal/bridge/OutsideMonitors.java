package dev.serialize.internal.bridge;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The program's monitors for threads that are not under control, such as the finalizer. They
 * exclude one another, but not the threads of a run.
 */
@SuppressWarnings("WaitNotInLoop") // The loop is the caller's.
final class OutsideMonitors {
  private static final class Hold {
    final Object object;
    final Thread thread = Thread.currentThread();
    final boolean method;
    boolean waiting;

    Hold(Object object, boolean method) {
      this.object = object;
      this.method = method;
    }
  }

  /** Every entry not yet left, oldest first. Short, so it is searched. Also the lock. */
  private static final List<Hold> HOLDS = new ArrayList<>();

  private OutsideMonitors() {}

  static void enter(Object object, boolean method) {
    synchronized (HOLDS) {
      awaitFree(object);
      HOLDS.add(new Hold(object, method));
    }
  }

  /** Leaves the monitor of the innermost synchronized method if the object is null. */
  static void exit(@Nullable Object object) {
    synchronized (HOLDS) {
      for (int i = HOLDS.size() - 1; i >= 0; i--) {
        Hold hold = HOLDS.get(i);
        if (hold.thread == Thread.currentThread()
            && (object == null ? hold.method : hold.object == object)) {
          HOLDS.remove(i);
          HOLDS.notifyAll();
          return;
        }
      }
    }
  }

  static boolean holds(Object object) {
    synchronized (HOLDS) {
      return owner(object) == Thread.currentThread();
    }
  }

  static void await(Object object, long millis, int nanos) throws InterruptedException {
    if (Thread.holdsLock(object) || !holds(object)) {
      object.wait(millis, nanos);
      return;
    }
    synchronized (HOLDS) {
      setWaiting(object, true);
      HOLDS.notifyAll();
      try {
        // Any exit or signal wakes it, which the language allows.
        HOLDS.wait(millis, nanos);
      } finally {
        awaitFree(object);
        setWaiting(object, false);
      }
    }
  }

  static void signal(Object object, boolean all) {
    if (!Thread.holdsLock(object) && holds(object)) {
      synchronized (HOLDS) {
        HOLDS.notifyAll();
      }
    } else if (all) {
      object.notifyAll();
    } else {
      object.notify();
    }
  }

  private static void setWaiting(Object object, boolean waiting) {
    for (Hold hold : HOLDS) {
      if (hold.object == object && hold.thread == Thread.currentThread()) {
        hold.waiting = waiting;
      }
    }
  }

  private static @Nullable Thread owner(Object object) {
    for (Hold hold : HOLDS) {
      if (hold.object == object && !hold.waiting) {
        return hold.thread;
      }
    }
    return null;
  }

  private static void awaitFree(Object object) {
    boolean interrupted = false;
    for (Thread owner = owner(object);
        owner != null && owner != Thread.currentThread();
        owner = owner(object)) {
      try {
        HOLDS.wait();
      } catch (InterruptedException e) {
        interrupted = true;
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }
}
