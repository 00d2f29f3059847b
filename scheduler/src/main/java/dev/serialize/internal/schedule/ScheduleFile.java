package dev.serialize.internal.schedule;

import dev.serialize.internal.model.Op;
import dev.serialize.internal.options.Option;
import dev.serialize.internal.options.Options;
import dev.serialize.internal.text.Text;
import dev.serialize.internal.text.TextFiles;
import dev.serialize.internal.text.UsageException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The text form of a schedule. Every release reads every earlier version. */
public final class ScheduleFile {
  public static final int VERSION = 1;

  private static final String MAGIC = "serialize schedule ";
  private static final String QUOTED = "\"((?:[^\"\\\\]++|\\\\.)*+)\"";
  private static final Pattern THREAD =
      Pattern.compile(
          "thread (\\d{1,9}) "
              + QUOTED
              + " (?:to the end|until its ([1-9]\\d{0,8})(?:st|nd|rd|th) ([a-z-]+)(?: at (.+))?)");
  private static final Pattern OPTION = Pattern.compile("option ([a-z-]+) (.*)");
  private static final Pattern ARGUMENT = Pattern.compile("argument " + QUOTED);

  private final List<String> command = new ArrayList<>();
  private final List<Segment> segments = new ArrayList<>();
  private Options options = Options.NONE;
  private String failure = "";

  private ScheduleFile() {}

  public static String format(Schedule schedule) {
    StringBuilder text = new StringBuilder(MAGIC + VERSION + "\n");
    schedule
        .options()
        .asMap()
        .forEach(
            (option, value) ->
                text.append("option " + option.key + " " + Text.escape(value) + "\n"));
    schedule.command().forEach(argument -> text.append("argument " + Text.quote(argument) + "\n"));
    if (!schedule.failure().isEmpty()) {
      text.append("failure " + schedule.failure() + "\n");
    }
    for (Segment segment : schedule.segments()) {
      text.append(segment).append('\n');
      segment.decisions().forEach(decision -> text.append("  " + decision + "\n"));
    }
    return text.append("end\n").toString();
  }

  public static void write(Schedule schedule, Path file) {
    TextFiles.write(file, format(schedule));
  }

  public static Schedule read(Path file) {
    return parse(TextFiles.read(file), file.toString());
  }

  /** Takes the text, and the name by which errors refer to it. */
  public static Schedule parse(String text, String name) {
    ScheduleFile file = new ScheduleFile();
    List<String> lines = text.lines().toList();
    boolean begun = false;
    boolean ended = false;
    for (int i = 0; i < lines.size(); i++) {
      String line = lines.get(i).strip();
      if (line.isEmpty() || line.startsWith("#")) {
        continue;
      }
      if (!begun) {
        checkHeader(line, name);
        begun = true;
      } else if (line.equals("end") && !ended) {
        ended = true;
      } else if (!ended && i == lines.size() - 1) {
        break;
      } else {
        try {
          if (ended || !file.readLine(line)) {
            throw new UsageException(
                (ended ? "text after the end: " : "not part of a schedule: ")
                    + Text.shorten(Text.escape(line), 60));
          }
        } catch (UsageException e) {
          throw new UsageException(name + ", line " + (i + 1) + ": " + e.getMessage(), e);
        }
      }
    }
    if (!ended) {
      throw new UsageException(
          name
              + (begun
                  ? " is cut off: its last line should be 'end'"
                  : " is empty, not a schedule file"));
    }
    if (!file.options.has(Option.SEED) || !file.options.has(Option.POINTS)) {
      throw new UsageException(name + " lacks the option seed or points");
    }
    return new Schedule(file.options, file.command, file.failure, file.segments);
  }

  private static void checkHeader(String line, String name) {
    if (!line.startsWith(MAGIC)) {
      throw new UsageException(
          name + " is not a schedule file: it should begin with '" + MAGIC + VERSION + "'");
    }
    String version = line.substring(MAGIC.length()).strip();
    if (!version.equals(String.valueOf(VERSION))) {
      throw new UsageException(
          name
              + " has format version "
              + Text.shorten(Text.escape(version), 20)
              + ", and this release reads up to "
              + VERSION);
    }
  }

  private boolean readLine(String line) {
    Matcher match = THREAD.matcher(line);
    if (match.matches()) {
      Op op = match.group(4) == null ? null : Op.byLabel(match.group(4));
      String place = match.group(5) == null ? "" : Text.unescape(match.group(5));
      int count = op == null ? 0 : Integer.parseInt(match.group(3));
      segments.add(
          new Segment(
              Integer.parseInt(match.group(1)),
              Text.unescape(match.group(2)),
              op,
              place,
              count,
              new ArrayList<>(0)));
      return op != null || match.group(4) == null;
    }
    if (line.equals(Segment.TICK.toString())) {
      segments.add(Segment.TICK);
    } else if (match.usePattern(OPTION).matches()) {
      options = options.with(Option.named(match.group(1)), Text.unescape(match.group(2))).ofRun();
    } else if (match.usePattern(ARGUMENT).matches()) {
      command.add(Text.unescape(match.group(1)));
    } else if (line.startsWith("failure ")) {
      failure = line.substring("failure ".length());
    } else {
      Segment last = segments.isEmpty() ? Segment.TICK : segments.get(segments.size() - 1);
      Decision decision = last == Segment.TICK ? null : Decision.parse(line, last.decisions());
      if (decision == null) {
        return false;
      }
      last.decisions().add(decision);
    }
    return true;
  }
}
