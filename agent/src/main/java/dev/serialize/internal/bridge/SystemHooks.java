package dev.serialize.internal.bridge;

import java.io.FileDescriptor;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** The JDK's system calls on sockets, pipes, selectors and files. */
public final class SystemHooks {
  /**
   * The agent's side. A call is answered by its result, or by its arguments to have it made for
   * real.
   */
  public interface Handler {
    @Nullable Object call(@Nullable Object[] arguments, int site) throws Throwable;

    /** The same for a thread that is not under control. */
    @Nullable Object callFromOutside(@Nullable Object[] arguments, int site) throws IOException;

    void beforeSync(FileDescriptor descriptor) throws IOException;

    boolean hidesNativeSockets();
  }

  @SuppressWarnings("NullAway.Init")
  public static Handler handler;

  /** Whether any run of this JVM has made a socket, a pipe or a selector. */
  public static volatile boolean isUsed;

  private SystemHooks() {}

  public static @Nullable Object call(@Nullable Object[] arguments, int site) throws Throwable {
    if (!Gate.enter()) {
      return isUsed ? handler.callFromOutside(arguments, site) : arguments;
    }
    try {
      return handler.call(arguments, site);
    } finally {
      Gate.leave();
    }
  }

  public static void beforeSync(@Nullable FileDescriptor descriptor) throws IOException {
    if (descriptor != null && Gate.enter()) {
      try {
        handler.beforeSync(descriptor);
      } finally {
        Gate.leave();
      }
    }
  }

  /** Takes whether the user has turned a library's native transport off. */
  public static boolean hidesNativeSockets(boolean isOff) {
    if (isOff || !Gate.enter()) {
      return isOff;
    }
    try {
      return handler.hidesNativeSockets();
    } finally {
      Gate.leave();
    }
  }
}
