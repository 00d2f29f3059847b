package dev.serialize.internal.options;

import dev.serialize.internal.text.Text;
import dev.serialize.internal.text.UsageException;
import java.math.BigDecimal;
import java.util.List;

/** Durations as people write them: {@code 250ms}, {@code 1.5s}, {@code 2h}. */
public final class Durations {
  private static final List<String> UNITS = List.of("d", "h", "m", "s", "ms", "us", "ns");
  private static final long[] NANOS = {
    86_400_000_000_000L, 3_600_000_000_000L, 60_000_000_000L, 1_000_000_000L, 1_000_000L, 1000L, 1L
  };

  /** A hundred years. */
  private static final double LONGEST = 36_500.0 * NANOS[0];

  private Durations() {}

  /** Returns nanoseconds. A bare number is seconds. */
  public static long parse(String text, String what) {
    int end = 0;
    while (end < text.length()
        && (text.charAt(end) == '.' || text.charAt(end) >= '0' && text.charAt(end) <= '9')) {
      end++;
    }
    String name = text.substring(end).strip();
    int unit = UNITS.indexOf(name.isEmpty() ? "s" : name.equals("min") ? "m" : name);
    try {
      double nanos = unit < 0 ? -1 : Double.parseDouble(text.substring(0, end)) * NANOS[unit];
      if (nanos >= 0 && nanos <= LONGEST) {
        return Math.round(nanos);
      }
    } catch (NumberFormatException e) {
      // Said below.
    }
    throw new UsageException(
        what
            + " must be a duration of at most 36500d, such as 250ms, 10s or 5m, not '"
            + Text.plain(text)
            + "'");
  }

  /** Returns the least and the most nanoseconds of {@code 1us..5us}, or of a single duration. */
  public static long[] parseRange(String text, String what) {
    int dots = text.indexOf("..");
    long[] range = {
      parse(dots < 0 ? text : text.substring(0, dots), what),
      parse(dots < 0 ? text : text.substring(dots + 2), what)
    };
    if (range[0] > range[1]) {
      throw new UsageException(
          what + " must go from the shorter time to the longer, not '" + Text.plain(text) + "'");
    }
    return range;
  }

  /** Three or four digits in the largest unit that fits. */
  public static String format(long nanos) {
    int unit = 0;
    while (unit < NANOS.length - 1 && nanos < NANOS[unit]) {
      unit++;
    }
    BigDecimal amount = BigDecimal.valueOf(Math.round(100.0 * nanos / NANOS[unit]), 2);
    return nanos == 0 ? "0" : amount.stripTrailingZeros().toPlainString() + UNITS.get(unit);
  }
}
