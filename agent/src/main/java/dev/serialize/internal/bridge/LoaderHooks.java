package dev.serialize.internal.bridge;

import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The program's class loaders. The JVM takes the real monitor of a loader that is not parallel
 * capable, and the program's code takes the model's. So the JVM is told that every such loader is
 * parallel capable, and the model's monitor is taken wherever the real one would have been.
 */
public final class LoaderHooks {
  /** The agent's side. */
  public interface Handler {
    /** Takes the loader if its monitor is needed to load a class, and otherwise null. */
    void begin(@Nullable Object monitor, boolean isAsked);

    void end();
  }

  @SuppressWarnings("NullAway.Init")
  public static Handler handler;

  /**
   * The offset of a loader's table of locks, by which the JVM knows that it is parallel capable.
   */
  public static long locks;

  /** That table, in the loaders that are not really so. It stays empty. */
  private static final Object NO_LOCKS = new ConcurrentHashMap<String, Object>();

  private static boolean isAsked;

  private LoaderHooks() {}

  public static void created(Object loader) {
    if (Gate.controlled() && Internals.getReference(loader, locks) == null) {
      Internals.putReference(loader, locks, NO_LOCKS);
    }
  }

  /** The loader if it is its own lock for loading classes; otherwise null. */
  public static @Nullable Object ownMonitor(Object loader) {
    return loader instanceof ClassLoader && Internals.getReference(loader, locks) == NO_LOCKS
        ? loader
        : null;
  }

  /** The program itself is about to call {@code loadClass}. */
  public static void ask() {
    if (Gate.controlled()) {
      isAsked = true;
    }
  }

  /** Begins {@code loadClass(String)}. */
  public static void begin(Object loader) {
    if (Gate.enter()) {
      try {
        boolean asked = isAsked || !(loader instanceof ClassLoader);
        isAsked = false;
        handler.begin(asked ? null : ownMonitor(loader), asked);
      } finally {
        Gate.leave();
      }
    }
  }

  public static void end() {
    if (Gate.enter()) {
      try {
        handler.end();
      } finally {
        Gate.leave();
      }
    }
  }
}
