package dev.serialize.internal.terminal;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Whether a person is reading our messages as they come. */
public final class Terminal {
  private static final String BOLD = "1";
  private static final String FAINT = "2";
  private static final String RED = "1;31";
  private static final String YELLOW = "33";
  private static final String CYAN = "36";

  private Terminal() {}

  /** A report as standard error should get it: in colour on a terminal, unless NO_COLOR is set. */
  public static String show(String report) {
    String text = hasArrows() ? report : report.replace(") \u2192 ", ") = ");
    return isStandardError() && System.getenv().getOrDefault("NO_COLOR", "").isEmpty()
        ? paint(text)
        : text;
  }

  private static boolean hasArrows() {
    String encoding = System.getProperty("stderr.encoding", Charset.defaultCharset().name());
    return encoding.toUpperCase(Locale.ROOT).startsWith("UTF");
  }

  /** Reports travel between JVMs and into files as plain text, so colour goes by their layout. */
  static String paint(String report) {
    List<String> lines = new ArrayList<>();
    for (String line : report.split("\n", -1)) {
      String style = lines.isEmpty() ? RED : style(line);
      lines.add(style.isEmpty() ? line : "\u001b[" + style + "m" + line + "\u001b[0m");
    }
    return String.join("\n", lines);
  }

  private static String style(String line) {
    if (line.startsWith("Cause:")
        || line.startsWith("Order:")
        || line.startsWith("Schedule:")
        || line.startsWith("Threads:")) {
      return BOLD;
    }
    if (line.startsWith(">")) {
      return YELLOW;
    }
    return line.contains(" -- ") ? CYAN : line.contains(" ... ") ? FAINT : "";
  }

  public static boolean isStandardError() {
    return !"dumb".equals(System.getenv("TERM")) && isTerminal(2);
  }

  public static boolean isStandardInput() {
    return isTerminal(0);
  }

  @SuppressWarnings("SystemConsoleNull") // It is null without a terminal on most of our JDKs.
  private static boolean isTerminal(int descriptor) {
    try {
      String device = Files.readSymbolicLink(Path.of("/proc/self/fd/" + descriptor)).toString();
      return device.startsWith("/dev/pts/") || device.startsWith("/dev/tty");
    } catch (IOException | UnsupportedOperationException notLinux) {
      // The JDK only tells of standard input and output, and from 22 to 24 not even of those.
      int feature = Runtime.version().feature();
      return (feature < 22 || feature > 24) && System.console() != null;
    }
  }
}
