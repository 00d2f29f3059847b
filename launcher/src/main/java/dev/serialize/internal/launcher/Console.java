package dev.serialize.internal.launcher;

import dev.serialize.internal.terminal.Terminal;

/** The launcher's own messages, all on standard error. */
final class Console {
  private static final boolean IS_TERMINAL = Terminal.isStandardError();
  private static boolean progressShown;
  private static String latest = "";

  private Console() {}

  static synchronized void say(String message) {
    print("serialize: " + message);
  }

  static synchronized void print(String text) {
    show("");
    System.err.println(text);
  }

  /** Shows a line that the next one replaces, if a person is watching. */
  static synchronized void progress(String line) {
    latest = line;
    show(line);
  }

  /** For a log, where no line can be replaced, and for a first run that takes long. */
  static synchronized void repeatProgress() {
    String line = latest.isEmpty() ? "no run has ended yet" : latest;
    if (IS_TERMINAL) {
      show(line);
    } else {
      say("still searching: " + line);
    }
  }

  private static void show(String line) {
    if (IS_TERMINAL && (progressShown || !line.isEmpty())) {
      System.err.print("\r\u001b[K" + line);
      System.err.flush();
      progressShown = !line.isEmpty();
    }
  }
}
