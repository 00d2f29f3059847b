package dev.serialize.internal.bridge;

import static java.util.Objects.requireNonNull;

import java.io.Closeable;
import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.nio.file.FileSystem;
import java.nio.file.WatchService;
import org.jspecify.annotations.Nullable;

/** The beginning and the end of the JVM, and real input and output. */
public final class WorldHooks {
  /** The agent's side. */
  public interface Handler {
    /** Does not return. */
    void exit(int status, boolean runHooks);

    void addShutdownHook(Thread hook);

    boolean removeShutdownHook(Thread hook);

    /** Returns false if interrupted. */
    boolean awaitCollection(long nanos);

    void beforeStreamRead(FileInputStream stream);

    void spawning();

    void spawned(Process process);

    void deleteOnExit(File file);

    /** Takes something through which a thread of the JVM may wake the run's at any time. */
    void opened(Closeable source);

    /** Returns only if the options allow the exception. */
    void uncaught(Throwable thrown);

    void readsStackTrace();
  }

  /** The agent's side of the launch. */
  public interface Launcher {
    /** The JVM's launcher begins to load the main class. */
    void loading();

    /** Returns the class whose main method to call in place of this one's. */
    Class<?> substitute(Class<?> mainClass);

    /** The source launcher has compiled the program. Does not return. */
    void launch(Class<?> mainClass, String[] arguments);
  }

  @SuppressWarnings("NullAway.Init")
  public static Handler handler;

  @SuppressWarnings("NullAway.Init")
  public static Launcher launcher;

  private WorldHooks() {}

  /** An exception has reached the last resort of its thread. */
  public static void uncaught(@Nullable Throwable thrown) {
    if (thrown != null && Gate.enter()) {
      try {
        handler.uncaught(thrown);
      } finally {
        Gate.leave();
      }
    }
  }

  public static void loading() {
    launcher.loading();
  }

  public static Class<?> substitute(Class<?> mainClass) {
    return launcher.substitute(mainClass);
  }

  /** Stands in for the source launcher's call of the main method. */
  public static @Nullable Object launchSource(
      Method main, @Nullable Object receiver, Object[] arguments) {
    Class<?> type = receiver instanceof Class<?> named ? named : main.getDeclaringClass();
    launcher.launch(type, arguments.length == 0 ? new String[0] : (String[]) arguments[0]);
    return null;
  }

  /** Stands in for its construction of the main class, which belongs in the run. */
  public static Object constructLater(Constructor<?> constructor, Object[] arguments) {
    return constructor.getDeclaringClass();
  }

  public static void exit(int status) {
    exit(Runtime.getRuntime(), status);
  }

  public static void exit(Runtime runtime, int status) {
    end(status, true);
    runtime.exit(status);
  }

  public static void halt(Runtime runtime, int status) {
    end(status, false);
    runtime.halt(status);
  }

  private static void end(int status, boolean runHooks) {
    if (Gate.enter()) {
      try {
        handler.exit(status, runHooks);
      } finally {
        Gate.leave();
      }
    }
  }

  public static void addShutdownHook(Runtime runtime, Thread hook) {
    if (Gate.controlled()) {
      handler.addShutdownHook(requireNonNull(hook));
    } else {
      runtime.addShutdownHook(hook);
    }
  }

  public static boolean removeShutdownHook(Runtime runtime, Thread hook) {
    return Gate.controlled()
        ? handler.removeShutdownHook(requireNonNull(hook))
        : runtime.removeShutdownHook(hook);
  }

  public static void deleteOnExit(File file) {
    if (Gate.controlled()) {
      handler.deleteOnExit(requireNonNull(file));
    } else {
      file.deleteOnExit();
    }
  }

  /** Its thread waits in native code, and so must be a real one. */
  public static WatchService newWatchService(FileSystem files) throws IOException {
    if (files.getClass().getClassLoader() != null || !Gate.enter()) {
      return files.newWatchService();
    }
    try {
      WatchService service = files.newWatchService();
      handler.opened(service);
      return service;
    } finally {
      Gate.leave();
    }
  }

  static void awaitCollection(long nanos) throws InterruptedException {
    Gate.depth = 1;
    try {
      if (!handler.awaitCollection(nanos)) {
        throw new InterruptedException();
      }
    } finally {
      Gate.leave();
    }
  }

  public static void beforeStreamRead(FileInputStream stream) {
    if (Gate.enter()) {
      try {
        handler.beforeStreamRead(stream);
      } finally {
        Gate.leave();
      }
    }
  }

  public static boolean isRunning() {
    return Gate.holder != null;
  }

  public static void spawning() {
    if (Thread.currentThread() == Gate.holder && Gate.depth == 1) {
      handler.spawning();
    }
  }

  public static Process spawned(Process process) {
    if (Thread.currentThread() == Gate.holder) {
      handler.spawned(process);
    }
    return process;
  }
}
