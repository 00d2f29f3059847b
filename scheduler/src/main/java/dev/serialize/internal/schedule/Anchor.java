package dev.serialize.internal.schedule;

import dev.serialize.internal.text.Text;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Where a segment ends, in terms that outlast an edit of the program and a change of the JDK.
 *
 * @param stop null if the thread runs until it waits inside the JDK
 * @param jdk if the stop is in the JDK's code, the release that has that code; otherwise empty
 * @param after if so, the last of the program's own operations in the segment, or null. On another
 *     release the segment ends before the program's next operation at the latest
 */
public record Anchor(@Nullable Mark stop, String jdk, @Nullable Mark after) {
  static final String THIS_JDK = System.getProperty("java.version", "unknown");
  static final Anchor WAIT = new Anchor(null, "", null);

  private static final Pattern FORM =
      Pattern.compile(
          "stops at "
              + Mark.FORM
              + "(?: of JDK "
              + ScheduleFile.QUOTED
              + "(?: after "
              + Mark.FORM
              + ")?)?");

  /** Returns null if the line is no anchor. */
  static @Nullable Anchor parse(String line) {
    Matcher match = FORM.matcher(line);
    if (!match.matches()) {
      return line.equals(WAIT.toString()) ? WAIT : null;
    }
    Mark stop = Mark.parse(match, 1);
    Mark after = match.group(6) == null ? null : Mark.parse(match, 6);
    return stop == null || after == null && match.group(6) != null
        ? null
        : new Anchor(stop, match.group(5) == null ? "" : Text.unescape(match.group(5)), after);
  }

  boolean isInOtherJdk() {
    return !jdk.isEmpty() && !jdk.equals(THIS_JDK);
  }

  /** Its line in a schedule file. */
  @Override
  public String toString() {
    return stop == null
        ? "stops to wait"
        : "stops at "
            + stop
            + (jdk.isEmpty() ? "" : " of JDK " + Text.quote(jdk))
            + (after == null ? "" : " after " + after);
  }
}
