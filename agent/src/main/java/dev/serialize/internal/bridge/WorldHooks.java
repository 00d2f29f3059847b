package dev.serialize.internal.bridge;

import static java.util.Objects.requireNonNull;

import java.io.Closeable;
import java.io.File;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InterruptedIOException;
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

    /** Comes before a socket or pipe is used. */
    void beforeTransfer(FileDescriptor descriptor);

    void afterRead();

    /** Blocks in the model until a poll would succeed. A negative timeout is none. */
    void awaitReady(Object descriptor, int events, long millis);

    void beforeStreamRead(FileInputStream stream);

    boolean isVirtual(Thread thread);

    /** Counts a connection made (+1) or accepted (-1). */
    void connected(int change);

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

  public static void beforeTransfer(@Nullable FileDescriptor descriptor) {
    if (descriptor != null && Gate.enter()) {
      try {
        handler.beforeTransfer(descriptor);
      } finally {
        Gate.leave();
      }
    }
  }

  public static void afterRead() {
    if (Gate.enter()) {
      try {
        handler.afterRead();
      } finally {
        Gate.leave();
      }
    }
  }

  /** Comes before a poll, and returns the timeout that the real one is to have. */
  public static long beforePoll(Object descriptor, int events, long millis) {
    if (millis == 0 || !Gate.enter()) {
      return millis;
    }
    try {
      handler.awaitReady(descriptor, events, millis);
      return 0;
    } finally {
      Gate.leave();
    }
  }

  /** As {@link #beforePoll}, for a plain socket, where an interrupt stops a virtual thread. */
  public static long beforeSocketPoll(Object descriptor, int events, long millis)
      throws InterruptedIOException {
    Thread thread = Thread.currentThread();
    boolean virtual = Gate.controlled() && handler.isVirtual(thread);
    long left = virtual && thread.isInterrupted() ? 0 : beforePoll(descriptor, events, millis);
    if (virtual && thread.isInterrupted()) {
      throw new InterruptedIOException();
    }
    return left;
  }

  /** As {@link #beforePoll}, for a selector, whose own descriptor can be polled for input. */
  public static long beforeSelect(int descriptor, long millis) {
    return beforePoll(Integer.valueOf(descriptor), 1, millis);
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

  public static int connected(int result) {
    if (Gate.controlled()) {
      handler.connected(1);
    }
    return result;
  }

  public static int accepted(int result) {
    if (result > 0 && Gate.controlled()) {
      handler.connected(-1);
    }
    return result;
  }

  public static boolean isRunning() {
    return Gate.holder != null;
  }

  public static Process spawned(Process process) {
    if (Thread.currentThread() == Gate.holder) {
      handler.spawned(process);
    }
    return process;
  }
}
