package dev.serialize.internal.io;

import dev.serialize.internal.bridge.Internals;
import dev.serialize.internal.jdk.JdkAccess;
import dev.serialize.internal.jdk.JdkName;
import dev.serialize.internal.net.Endpoint;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.IOException;
import java.lang.invoke.MethodHandle;
import org.jspecify.annotations.Nullable;

/** Real file descriptors, through the JDK's internals. */
public final class Descriptors {
  private static final long NUMBER = JdkAccess.offset(JdkName.DESCRIPTOR_NUMBER);
  private static final long STREAM_PATH = JdkAccess.offset(JdkName.STREAM_PATH);
  private static final long STREAM_DESCRIPTOR = JdkAccess.offset(JdkName.STREAM_DESCRIPTOR);

  /** Loads native libraries, so only when a descriptor is first polled. */
  private static final class Native {
    static final MethodHandle POLL = JdkAccess.method(JdkName.POLL);
    static final MethodHandle SET_BLOCKING = JdkAccess.method(JdkName.SET_BLOCKING);
  }

  private Descriptors() {}

  public static int numberOf(FileDescriptor descriptor) {
    return Internals.getInt(descriptor, NUMBER);
  }

  static void setNumber(FileDescriptor descriptor, int number) {
    Internals.putInt(descriptor, NUMBER, number);
  }

  static FileDescriptor wrap(int number) {
    FileDescriptor descriptor = new FileDescriptor();
    setNumber(descriptor, number);
    return descriptor;
  }

  /** The descriptor of standard input or of a pipe; null for a file that was opened by name. */
  public static @Nullable FileDescriptor ofUnnamed(FileInputStream stream) {
    return Internals.getReference(stream, STREAM_PATH) != null
        ? null
        : (FileDescriptor) Internals.getReference(stream, STREAM_DESCRIPTOR);
  }

  /** True also if it is closed or broken, so that the real call goes ahead and says so. */
  public static boolean isReady(FileDescriptor descriptor, int events) {
    return poll(descriptor, events, 0) != 0;
  }

  /** Waits for real, and returns the events that hold. */
  static int poll(FileDescriptor descriptor, int events, long millis) {
    try {
      return descriptor.valid()
          ? (int) Native.POLL.invokeExact(descriptor, events, millis)
          : Endpoint.ERROR;
    } catch (IOException e) {
      return Endpoint.ERROR;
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

  static void close(FileDescriptor descriptor) {
    try {
      new FileInputStream(descriptor).close();
    } catch (IOException e) {
      // The descriptor is free all the same.
    }
  }
}
