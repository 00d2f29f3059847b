package dev.serialize.internal.schedule;

import dev.serialize.internal.model.Choice;
import dev.serialize.internal.model.Fault;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How one choice within a segment went.
 *
 * @param nth which of the segment's choices of this kind it was, from 1
 * @param id the {@link Choice.Option#id} of the option
 */
public record Decision(Choice.Topic kind, int nth, int id) {
  private static final String NTH = "{nth}";
  private static final String ID = "{id}";
  private static final String FAULT = "{fault}";
  private static final Map<Choice.Topic, Pattern> FORMS = new EnumMap<>(Choice.Topic.class);

  /** Whether a file says which choice a line is about, and so needs none for the defaults. */
  static boolean isNumbered(Choice.Topic kind) {
    return kind.line.contains(NTH);
  }

  /** Reads the line that follows the segment's earlier ones. Returns null if it is no decision. */
  static @Nullable Decision parse(String line, List<Decision> earlier) {
    for (Choice.Topic kind : Choice.Topic.values()) {
      Matcher match = form(kind).matcher(line);
      if (!kind.line.isEmpty() && match.matches()) {
        int last = earlier.size() - 1;
        while (!isNumbered(kind) && last >= 0 && earlier.get(last).kind != kind) {
          last--;
        }
        return new Decision(
            kind,
            isNumbered(kind)
                ? Integer.parseInt(match.group("nth"))
                : last < 0 ? 1 : earlier.get(last).nth + 1,
            idIn(match, kind));
      }
    }
    return null;
  }

  private static int idIn(Matcher match, Choice.Topic kind) {
    if (kind.line.contains(FAULT)) {
      return Fault.valueOf(match.group("fault").toUpperCase(Locale.ROOT).replace('-', '_')).id();
    }
    return kind.line.contains(ID) ? Integer.parseInt(match.group("id")) : Choice.Option.YES.id();
  }

  private static synchronized Pattern form(Choice.Topic kind) {
    return FORMS.computeIfAbsent(
        kind,
        unused ->
            Pattern.compile(
                Pattern.quote(kind.line)
                    .replace(NTH, number("nth"))
                    .replace(ID, number("id"))
                    .replace(
                        FAULT,
                        Stream.of(Fault.values())
                            .map(Fault::label)
                            .collect(Collectors.joining("|", "\\E(?<fault>", ")\\Q")))));
  }

  private static String number(String name) {
    return "\\E(?<" + name + ">\\d{1,9})\\Q";
  }

  /** Its line in a schedule file. */
  @Override
  public String toString() {
    String line = kind.line.replace(NTH, String.valueOf(nth)).replace(ID, String.valueOf(id));
    return line.contains(FAULT) ? line.replace(FAULT, Fault.withId(id).label()) : line;
  }
}
