package dev.serialize.internal.script;

import dev.serialize.internal.drive.RunControl;
import dev.serialize.internal.text.Text;
import dev.serialize.internal.ticks.TickError;
import dev.serialize.internal.ticks.Timeline;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import org.jspecify.annotations.Nullable;

/** What the templates of a compiled script call. */
public final class ScriptChecks {
  private static final int WIDTH = 200;

  private ScriptChecks() {}

  /** A value was not as expected. The comparator is empty if the script names none. */
  public static void differ(
      Timeline timeline,
      int line,
      @Nullable Object actual,
      @Nullable Object expected,
      String comparator,
      boolean ofTime) {
    String got = show(actual);
    String wanted = show(expected);
    if (got.equals(wanted) && actual != null && expected != null) {
      got += " (a " + actual.getClass().getName() + ")";
      wanted += " (a " + expected.getClass().getName() + ")";
    }
    String how = comparator.isEmpty() ? "" : " by " + comparator;
    timeline.mismatch(
        TickError.Category.VALUE,
        ofTime ? timing(actual, expected) : TickError.WRONG,
        line,
        "expected " + wanted + how + " but was " + got);
  }

  /**
   * The code of an {@code #excMonitor} has ended.
   *
   * @param expected an exception, its class, or null for none. A subclass matches too.
   */
  public static void thrown(
      Timeline timeline, int line, @Nullable Throwable thrown, @Nullable Object expected) {
    Class<?> type =
        expected == null || expected instanceof Class<?>
            ? (Class<?>) expected
            : expected.getClass();
    if (thrown != null) {
      RunControl.passOn(thrown);
      if (type == null || !type.isInstance(thrown)) {
        timeline.threw(line, thrown);
      }
    } else if (type != null) {
      timeline.mismatch(
          TickError.Category.EXCEPTION,
          TickError.WRONG,
          line,
          "expected " + type.getName() + " but nothing was thrown");
    }
  }

  private static String timing(@Nullable Object actual, @Nullable Object expected) {
    Collection<?> allowed =
        expected instanceof Collection<?> times ? times : Collections.singleton(expected);
    boolean early =
        actual instanceof Number now
            && allowed.stream()
                .anyMatch(time -> time instanceof Number tick && now.intValue() < tick.intValue());
    return early ? TickError.EARLY : TickError.LATE;
  }

  private static String show(@Nullable Object value) {
    String wrapped = Arrays.deepToString(new Object[] {value});
    String text = Text.shorten(wrapped.substring(1, wrapped.length() - 1), WIDTH);
    return value instanceof String
        ? '"' + text + '"'
        : value instanceof Character ? "'" + text + "'" : text;
  }
}
