package dev.serialize.internal.bridge;

import static java.util.Objects.requireNonNull;

import java.util.Hashtable;
import java.util.Vector;
import jdk.internal.vm.annotation.DontInline;
import org.jspecify.annotations.Nullable;

/** Monitors. The program's exist in the model alone; most of the JDK's are also real. */
public final class MonitorHooks {
  /** The agent's side. */
  public interface Handler {
    void enter(Object object, int site, boolean method);

    /** Leaves the monitor of the innermost synchronized method if the object is null. */
    void exit(@Nullable Object object, int site);

    void enterJdk(Object object, int site);

    void exitJdk();

    /** An object that only the calling thread locks. */
    Object token();

    /** Returns false if interrupted. */
    boolean await(Object object, long nanos);

    void signal(Object object, boolean all);

    boolean holds(Object object);

    /** Called on a thread that is not under control. */
    void signalFromOutside(Object object);
  }

  @SuppressWarnings("NullAway.Init")
  public static Handler handler;

  private MonitorHooks() {}

  public static void enter(Object object, int site) {
    enter(object, site, false);
  }

  @DontInline
  private static void enter(@Nullable Object object, int site, boolean method) {
    if (object == null) {
      throw new NullPointerException("Cannot enter synchronized block because the object is null");
    }
    if (!Gate.enter(site)) {
      if (!isEvaluating(object)) {
        OutsideMonitors.enter(object, method);
      }
      return;
    }
    try {
      handler.enter(object, site, method);
    } finally {
      Gate.leave();
    }
  }

  private static boolean isEvaluating(Object monitor) {
    Gate.Evaluation evaluation = Gate.evaluating();
    if (evaluation != null) {
      evaluation.needMonitor(monitor);
    }
    return evaluation != null;
  }

  public static void enterMethod(Object object, int site) {
    enter(object, site, true);
  }

  @DontInline
  public static void exit(@Nullable Object object, int site) {
    if (!Gate.enter()) {
      if (Gate.evaluating() == null) {
        OutsideMonitors.exit(object);
      }
      return;
    }
    try {
      handler.exit(object, site);
    } finally {
      Gate.leave();
    }
  }

  public static void exitMethod(int site) {
    exit(null, site);
  }

  /** Comes before JDK code takes the real monitor. */
  @DontInline
  public static void enterJdk(@Nullable Object object, int site) {
    if (object != null && !isEvaluating(object) && Gate.enter()) {
      try {
        handler.enterJdk(object, site);
      } finally {
        Gate.leave();
      }
    }
  }

  @DontInline
  public static void exitJdk() {
    if (Gate.enter()) {
      try {
        handler.exitJdk();
      } finally {
        Gate.leave();
      }
    }
  }

  /** What JDK code really locks where a thread under control must not hold the object itself. */
  public static @Nullable Object standIn(@Nullable Object object) {
    return object != null && Gate.controlled() ? handler.token() : object;
  }

  /**
   * What a block really locks. A reader locks the one that it wraps, which may then wait on that
   * same monitor. And the JVM takes the real monitor for a synchronized method, so no thread may be
   * suspended in that.
   */
  public static @Nullable Object standInIfShared(@Nullable Object lock) {
    boolean needed =
        lock != null
            && (lock.getClass().getClassLoader() != null
                || lock instanceof Vector
                || lock instanceof Hashtable
                || lock.getClass().getName().startsWith("java.io.Piped"));
    return needed ? standIn(lock) : lock;
  }

  public static void waitFor(Object object) throws InterruptedException {
    waitFor(object, 0, 0);
  }

  public static void waitFor(Object object, long millis) throws InterruptedException {
    waitFor(object, millis, 0);
  }

  @DontInline
  public static void waitFor(Object object, long millis, int nanos) throws InterruptedException {
    requireNonNull(object);
    long timeout = ThreadHooks.toNanos(millis, nanos);
    if (!Gate.enter()) {
      ThreadHooks.refuseEvaluation();
      OutsideMonitors.await(object, millis, nanos);
      return;
    }
    try {
      if (!handler.await(object, timeout == 0 ? Long.MAX_VALUE : timeout)) {
        throw new InterruptedException();
      }
    } finally {
      Gate.leave();
    }
  }

  public static void notifyOne(Object object) {
    signal(object, false);
  }

  public static void notifyEvery(Object object) {
    signal(object, true);
  }

  @DontInline
  private static void signal(Object object, boolean all) {
    requireNonNull(object);
    if (!Gate.enter()) {
      OutsideMonitors.signal(object, all);
      if (Gate.holder != null) {
        handler.signalFromOutside(object);
      }
      return;
    }
    try {
      handler.signal(object, all);
    } finally {
      Gate.leave();
    }
  }

  @DontInline
  public static boolean holdsLock(Object object) {
    if (Thread.holdsLock(object)) {
      return true;
    }
    if (!Gate.enter()) {
      return OutsideMonitors.holds(object);
    }
    try {
      return handler.holds(object);
    } finally {
      Gate.leave();
    }
  }
}
