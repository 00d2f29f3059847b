package dev.serialize.internal.bridge;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.attribute.BasicFileAttributes;
import org.jspecify.annotations.Nullable;

/** What a run opens, and the times of files. */
public final class FileHooks {
  /** The agent's side. */
  public interface Handler {
    /** Takes a file stream, a channel, a selector or the implementation of a socket. */
    void opened(Object source);

    void used(String path, boolean writes);

    /** A system call has made or removed a file, or emptied one. */
    void changedFolder();

    /** May replace what was read, and returns what the method is to return. */
    int read(int result, Object source, @Nullable Object buffer, int offset);

    /** Takes a {@code File} or a {@code Path}. */
    void made(Object file);

    /** Changes the times in what the system has just said of a file. */
    void attributes(Object attributes);
  }

  @SuppressWarnings("NullAway.Init")
  public static Handler handler;

  /** Hears of a call that may reach beyond the JVM, and throws to stop it. */
  public interface Guard {
    void check(String method, @Nullable Object[] receiverAndArguments);
  }

  @SuppressWarnings("NullAway.Init") // Set before any class calls it.
  public static Guard guard;

  private FileHooks() {}

  public static void attempt(String method, @Nullable Object[] receiverAndArguments) {
    Gate.beginQuiet();
    try {
      guard.check(method, receiverAndArguments);
    } finally {
      Gate.endQuiet();
    }
  }

  public static void opened(Object source) {
    if (Gate.enter()) {
      try {
        handler.opened(source);
      } finally {
        Gate.leave();
      }
    }
  }

  public static void used(@Nullable String path, boolean writes) {
    if (path != null && Gate.enter()) {
      try {
        handler.used(path, writes);
      } finally {
        Gate.leave();
      }
    }
  }

  public static int read(int result, Object source, @Nullable Object buffer, int offset) {
    if (result >= 0 && Gate.enter()) {
      try {
        return handler.read(result, source, buffer, offset);
      } finally {
        Gate.leave();
      }
    }
    return result;
  }

  /** Takes 0 if the call has changed nothing. */
  public static void changedFolder(int changes) {
    if (changes != 0 && Gate.enter()) {
      try {
        handler.changedFolder();
      } finally {
        Gate.leave();
      }
    }
  }

  public static void made(Object file) {
    if (Gate.enter()) {
      try {
        handler.made(file);
      } finally {
        Gate.leave();
      }
    }
  }

  public static void madeIf(boolean made, File file) {
    if (made) {
      made(file);
    }
  }

  public static void attributes(@Nullable Object attributes) {
    if (attributes instanceof BasicFileAttributes && Gate.enter()) {
      try {
        handler.attributes(attributes);
      } finally {
        Gate.leave();
      }
    }
  }

  /** Asks again, by the way that leads through {@link #attributes}. */
  public static long lastModified(long real, File file) {
    try {
      return real != 0 && Gate.controlled()
          ? Files.getLastModifiedTime(file.toPath()).toMillis()
          : real;
    } catch (IOException | InvalidPathException gone) {
      return 0;
    }
  }
}
