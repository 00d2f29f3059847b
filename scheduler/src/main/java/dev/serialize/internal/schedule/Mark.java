package dev.serialize.internal.schedule;

import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Site;
import dev.serialize.internal.text.Text;
import java.util.regex.Matcher;
import org.jspecify.annotations.Nullable;

/**
 * The nth arrival at an operation within a segment, named by its method and not by its line.
 *
 * @param subject the field or method that the operation names, or the empty string
 * @param code see {@link Site#code}
 */
public record Mark(int count, Op op, String subject, String code) {
  /** Has one group for each component. */
  static final String FORM =
      "its ([1-9]\\d{0,8})(?:st|nd|rd|th) ([a-z-]+) "
          + ScheduleFile.QUOTED
          + " in "
          + ScheduleFile.QUOTED;

  /**
   * Reads the groups of {@link #FORM} from the given one on. Returns null for an unknown operation.
   */
  static @Nullable Mark parse(Matcher match, int first) {
    Op op = Op.byLabel(match.group(first + 1));
    return op == null
        ? null
        : new Mark(
            Integer.parseInt(match.group(first)),
            op,
            Text.unescape(match.group(first + 2)),
            Text.unescape(match.group(first + 3)));
  }

  boolean isAt(Op pending, Site site) {
    return op == pending && subject.equals(site.subject) && code.equals(site.code());
  }

  @Override
  public String toString() {
    return "its "
        + Segment.ordinal(count)
        + " "
        + op.label()
        + " "
        + Text.quote(subject)
        + " in "
        + Text.quote(code);
  }
}
