package dev.serialize.it;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Waits for a process that a test talks to. */
final class Waits {
  private static final int MAX_POLLS = 3000;

  private Waits() {}

  /** Returns the first match of the pattern in what the process has written to standard error. */
  static Matcher forError(Shell shell, Process process, String pattern)
      throws InterruptedException {
    return forText(shell, process, Shell.ERR, pattern);
  }

  static Matcher forText(Shell shell, Process process, String file, String pattern)
      throws InterruptedException {
    for (int i = 0; i < MAX_POLLS && process.isAlive(); i++) {
      Matcher match = Pattern.compile(pattern).matcher(shell.read(file));
      if (match.find()) {
        return match;
      }
      Thread.sleep(20);
    }
    throw new AssertionError("no '" + pattern + "' in:\n" + shell.read(file));
  }
}
