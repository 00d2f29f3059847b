package dev.serialize.internal.text;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Whether a person is reading our messages as they come. */
public final class Terminal {
  private Terminal() {}

  @SuppressWarnings("SystemConsoleNull") // It is null without a terminal on most of our JDKs.
  public static boolean isStandardError() {
    if ("dumb".equals(System.getenv("TERM"))) {
      return false;
    }
    try {
      String device = Files.readSymbolicLink(Path.of("/proc/self/fd/2")).toString();
      return device.startsWith("/dev/pts/") || device.startsWith("/dev/tty");
    } catch (IOException | UnsupportedOperationException notLinux) {
      // The JDK only tells of standard input and output, and from 22 to 24 not even of those.
      int feature = Runtime.version().feature();
      return (feature < 22 || feature > 24) && System.console() != null;
    }
  }
}
