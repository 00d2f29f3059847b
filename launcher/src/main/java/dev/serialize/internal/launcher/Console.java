package dev.serialize.internal.launcher;

import dev.serialize.internal.terminal.Terminal;

/** The launcher's own messages, all on standard error. */
final class Console {
  private static final boolean IS_TERMINAL = Terminal.isStandardError();
  private static boolean progressShown;

  private Console() {}

  static synchronized void say(String message) {
    print("serialize: " + message);
  }

  static synchronized void print(String text) {
    progress("");
    System.err.println(text);
  }

  /** Shows a line that the next one replaces, if a person is watching. */
  static synchronized void progress(String line) {
    if (IS_TERMINAL && (progressShown || !line.isEmpty())) {
      System.err.print("\r\u001b[K" + line);
      System.err.flush();
      progressShown = !line.isEmpty();
    }
  }
}
