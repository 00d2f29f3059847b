package dev.serialize.internal.runtime;

import dev.serialize.internal.bridge.Internals;
import dev.serialize.internal.io.Origin;
import dev.serialize.internal.jdk.JdkAccess;
import dev.serialize.internal.jdk.JdkName;
import java.io.Closeable;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.lang.invoke.MethodType;
import java.net.SocketImpl;
import java.nio.channels.Channel;
import java.nio.channels.Selector;
import java.util.ArrayList;
import java.util.List;

/**
 * The files, sockets and selectors that a run has opened. They are closed when it ends, as the
 * system closes those of a JVM: nothing is flushed, and locks and ports become free.
 */
final class LeftOpen {
  /**
   * Beyond so many, the oldest are left to the collector, on which a program may rely to close
   * them.
   */
  private static final int MAX_OPEN = 4096;

  private final List<Object> sources = new ArrayList<>(0);

  void add(Object source) {
    if (Origin.isProgram() && !(source instanceof SocketImpl && Origin.isLasting())) {
      if (sources.size() == MAX_OPEN) {
        sources.removeIf(LeftOpen::isClosed);
        sources.subList(0, Math.max(0, sources.size() - MAX_OPEN / 2)).clear();
      }
      sources.add(source);
    }
  }

  private static boolean isClosed(Object source) {
    try {
      if (source instanceof Channel channel) {
        return !channel.isOpen();
      } else if (source instanceof Selector selector) {
        return !selector.isOpen();
      }
      FileDescriptor descriptor =
          source instanceof FileInputStream in
              ? in.getFD()
              : source instanceof FileOutputStream out
                  ? out.getFD()
                  : source instanceof RandomAccessFile file
                      ? file.getFD()
                      : (FileDescriptor)
                          Internals.getReference(
                              source, JdkAccess.offset(JdkName.SOCKET_DESCRIPTOR));
      return descriptor == null || !descriptor.valid();
    } catch (IOException e) {
      return true;
    }
  }

  /** Comes when the run's threads have unwound. */
  void close() {
    for (Object source : sources) {
      try {
        if (!isClosed(source)) {
          close(source);
        }
      } catch (Throwable failed) {
        // An exit reports no such error either.
      }
    }
    sources.clear();
  }

  private static void close(Object source) throws Throwable {
    if (!(source instanceof Closeable closeable)) {
      JdkAccess.method(JdkName.CLOSE_SOCKET).invoke(source);
      return;
    }
    Class<?> type = source.getClass();
    while (type.getClassLoader() != null) {
      type = type.getSuperclass();
    }
    if (type == source.getClass()) {
      closeable.close();
    } else {
      // The program's own override must not run after the end.
      JdkAccess.lookup()
          .findSpecial(type, "close", MethodType.methodType(void.class), source.getClass())
          .invoke(source);
    }
  }
}
