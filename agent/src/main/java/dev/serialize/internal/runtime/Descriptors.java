package dev.serialize.internal.runtime;

import dev.serialize.internal.bridge.Internals;
import dev.serialize.internal.jdk.JdkAccess;
import dev.serialize.internal.jdk.JdkName;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.IOException;
import java.lang.invoke.MethodHandle;
import org.jspecify.annotations.Nullable;

/** Polls file descriptors through the JDK's internals. */
final class Descriptors {
  /** POLLIN. */
  static final int INPUT = 1;

  private static final long NUMBER = JdkAccess.offset(JdkName.DESCRIPTOR_NUMBER);
  private static final long STREAM_PATH = JdkAccess.offset(JdkName.STREAM_PATH);
  private static final long STREAM_DESCRIPTOR = JdkAccess.offset(JdkName.STREAM_DESCRIPTOR);

  /** Loads native libraries, so only when a descriptor is first polled. */
  private static final class Native {
    static final MethodHandle POLL = JdkAccess.method(JdkName.POLL);
    static final MethodHandle SET_BLOCKING = JdkAccess.method(JdkName.SET_BLOCKING);
  }

  private Descriptors() {}

  static int numberOf(FileDescriptor descriptor) {
    return Internals.getInt(descriptor, NUMBER);
  }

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
