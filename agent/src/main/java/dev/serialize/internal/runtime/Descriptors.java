package dev.serialize.internal.runtime;

import dev.serialize.internal.bridge.Internals;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.IOException;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodType;
import org.jspecify.annotations.Nullable;

/** Polls file descriptors through the JDK's internals. */
final class Descriptors {
  /** POLLIN. */
  static final int INPUT = 1;

  private static final long NUMBER = Internals.offset(FileDescriptor.class, "fd");
  private static final long STREAM_PATH = Internals.offset(FileInputStream.class, "path");
  private static final long STREAM_DESCRIPTOR = Internals.offset(FileInputStream.class, "fd");

  /** Loads native libraries, so only when a descriptor is first polled. */
  private static final class Native {
    static final MethodHandle POLL =
        find(
            "sun.nio.ch.Net",
            "poll",
            MethodType.methodType(int.class, FileDescriptor.class, int.class, long.class));
    static final MethodHandle SET_BLOCKING =
        find(
            "sun.nio.ch.IOUtil",
            "configureBlocking",
            MethodType.methodType(void.class, FileDescriptor.class, boolean.class));

    private static MethodHandle find(String type, String name, MethodType signature) {
      try {
        return Internals.lookup().findStatic(Class.forName(type), name, signature);
      } catch (ReflectiveOperationException e) {
        throw new LinkageError("this JDK has no " + type + "." + name, e);
      }
    }
  }

  private Descriptors() {}

  static FileDescriptor wrap(int number) {
    FileDescriptor descriptor = new FileDescriptor();
    Internals.putInt(descriptor, NUMBER, number);
    return descriptor;
  }

  /** The descriptor of standard input or of a pipe; null for a file that was opened by name. */
  static @Nullable FileDescriptor ofUnnamed(FileInputStream stream) {
    return Internals.getReference(stream, STREAM_PATH) != null
        ? null
        : (FileDescriptor) Internals.getReference(stream, STREAM_DESCRIPTOR);
  }

  /** True also if it is closed or broken, so that the real call goes ahead and says so. */
  static boolean isReady(FileDescriptor descriptor, int events) {
    try {
      return !descriptor.valid() || (int) Native.POLL.invokeExact(descriptor, events, 0L) != 0;
    } catch (IOException e) {
      return true;
    } catch (Throwable e) {
      throw Internals.rethrow(e);
    }
  }

  static void makeNonBlocking(FileDescriptor descriptor) {
    try {
      Native.SET_BLOCKING.invokeExact(descriptor, false);
    } catch (IOException closed) {
      // The real call is about to say so.
    } catch (Throwable e) {
      throw Internals.rethrow(e);
    }
  }
}
