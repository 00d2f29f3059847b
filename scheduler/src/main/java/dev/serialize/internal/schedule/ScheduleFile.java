package dev.serialize.internal.schedule;

import dev.serialize.internal.model.Choice;
import dev.serialize.internal.model.Op;
import dev.serialize.internal.options.Option;
import dev.serialize.internal.options.Options;
import dev.serialize.internal.options.Settings;
import dev.serialize.internal.text.Text;
import dev.serialize.internal.text.TextFiles;
import dev.serialize.internal.text.UsageException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The text form of a schedule. Every release reads every earlier version. */
public final class ScheduleFile {
  /**
   * Version 2 has more options, operations and choices, version 3 has anchors and notes, version 4
   * has further operations and choices, version 5 has a clock that skips and the options {@code
   * allow-uncaught} and {@code salt}, and version 6 has the network and faults. A file has the
   * lowest version that can hold it.
   */
  public static final int VERSION = 6;

  /** The first version that has an operation or a kind of choice, if that is not version 1. */
  private static final Map<Enum<?>, Integer> SINCE =
      Map.ofEntries(
          Map.entry(Op.BULK, 2),
          Map.entry(Op.FINAL_WRITE, 2),
          Map.entry(Op.TIME, 2),
          Map.entry(Op.INITIALIZING, 2),
          Map.entry(Choice.Topic.LEAVING_WAITER, 2),
          Map.entry(Choice.Topic.LATE_INTERRUPT, 2),
          Map.entry(Choice.Topic.DELAY, 2),
          Map.entry(Choice.Topic.STALE, 2),
          Map.entry(Op.OPAQUE, 4),
          Map.entry(Choice.Topic.WEAK_SWAP, 4),
          Map.entry(Choice.Topic.COLLECTION, 4),
          Map.entry(Choice.Topic.CARRIERS, 4));

  /** A longer schedule is saved without its anchors, which would make it twice as large. */
  private static final int MAX_ANCHORED = 100_000;

  /** More than a recorder ever keeps. */
  private static final int MAX_SEGMENTS = 2 * Recorder.MAX_SEGMENTS;

  public static final String ENDING = ".schedule";

  private static final String MAGIC = "serialize schedule ";
  public static final String QUOTED = "\"((?:[^\"\\\\]++|\\\\.)*+)\"";
  private static final Pattern THREAD =
      Pattern.compile(
          "thread (\\d{1,9}) "
              + QUOTED
              + " (?:to the end|until its ([1-9]\\d{0,8})(?:st|nd|rd|th) ([a-z-]+)(?: at (.+))?)");
  private static final Pattern OPTION = Pattern.compile("option ([a-z-]+) (.*)");
  private static final Pattern ARGUMENT = Pattern.compile("argument " + QUOTED);

  private static final Pattern NOTE = Pattern.compile("(group|cause|hint|order) " + QUOTED);
  private static final Pattern EVENTS = Pattern.compile("events((?: \\d{1,9}){1,100})");

  private final Map<String, List<String>> notes = new HashMap<>();
  private List<Integer> events = List.of();
  private final List<String> command = new ArrayList<>();
  private final List<Segment> segments = new ArrayList<>();
  private Options options = Options.NONE;
  private String failure = "";

  private ScheduleFile() {}

  public static String format(Schedule schedule) {
    boolean anchored = schedule.segments().size() <= MAX_ANCHORED;
    StringBuilder text = new StringBuilder(MAGIC + version(schedule, anchored) + "\n");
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
    format(schedule.notes(), text);
    for (Segment segment : schedule.segments()) {
      text.append(segment).append('\n');
      if (anchored && segment.anchor() != null) {
        text.append("  " + segment.anchor() + "\n");
      }
      segment.decisions().forEach(decision -> text.append("  " + decision + "\n"));
    }
    return text.append("end\n").toString();
  }

  private static void format(Notes notes, StringBuilder text) {
    BiConsumer<String, String> note =
        (word, value) -> text.append(word + " " + Text.quote(value) + "\n");
    if (!notes.group().isEmpty()) {
      note.accept("group", notes.group());
    }
    if (!notes.cause().isEmpty()) {
      note.accept("cause", notes.cause());
    }
    notes.hints().forEach(hint -> note.accept("hint", hint));
    notes.orders().forEach(line -> note.accept("order", line));
    if (!notes.events().isEmpty()) {
      text.append("events");
      notes.events().forEach(index -> text.append(" " + index));
      text.append('\n');
    }
  }

  private static int version(Schedule schedule, boolean anchored) {
    if (Stream.of(Option.NETWORK, Option.FAULTS, Option.FAULTS_AT)
        .anyMatch(schedule.options()::has)) {
      return 6;
    }
    String cost = schedule.options().text(Option.STEP_COST);
    if (!cost.equals(Settings.costOf(cost))
        || schedule.options().has(Option.ALLOW_UNCAUGHT)
        || schedule.options().has(Option.SALT)) {
      return 5;
    }
    int version =
        !schedule.notes().equals(Notes.NONE) ? 3 : schedule.options().has(Option.MEMORY) ? 2 : 1;
    for (Segment segment : schedule.segments()) {
      List<Enum<?>> words = new ArrayList<>();
      segment.decisions().forEach(decision -> words.add(decision.kind()));
      Optional.ofNullable(segment.op()).ifPresent(words::add);
      if (anchored && segment.anchor() != null) {
        version = Math.max(version, 3);
        Optional.ofNullable(segment.anchor().after()).ifPresent(mark -> words.add(mark.op()));
      }
      for (Enum<?> word : words) {
        version = Math.max(version, SINCE.getOrDefault(word, 1));
      }
    }
    return version;
  }

  public static void write(Schedule schedule, Path file) {
    TextFiles.write(file, format(schedule));
  }

  /**
   * Writes a failure's schedule, and returns its path without the ending. That is the given stem,
   * with a number after it if another program, or other options, have a file of that name.
   */
  public static Path claim(Schedule schedule, Path stem) {
    String text = format(schedule);
    for (int number = 1; ; number++) {
      Path own = number == 1 ? stem : Path.of(stem + "-" + number);
      Path file = Path.of(own + ENDING);
      if (TextFiles.create(file, text)) {
        return own;
      }
      if (isOfSameSearch(schedule, file)) {
        TextFiles.write(file, text);
        return own;
      }
    }
  }

  private static boolean isOfSameSearch(Schedule schedule, Path file) {
    try {
      Schedule other = read(file);
      return other.command().equals(schedule.command()) && given(other).equals(given(schedule));
    } catch (UsageException noSchedule) {
      return false;
    }
  }

  /** Its options, without what shrinking may change. */
  private static String given(Schedule schedule) {
    Options options = schedule.options().withDefault(Option.STEP_COST, Settings.USUAL_COST);
    return options
        .without(Option.MEMORY)
        .without(Option.SALT)
        .without(Option.NETWORK)
        .with(Option.STEP_COST, Settings.costOf(options.text(Option.STEP_COST)))
        .toString();
  }

  public static Schedule read(Path file) {
    return TextFiles.parse(file, text -> parse(text, file.toString()));
  }

  /** Takes the text, and the name by which errors refer to it. */
  public static Schedule parse(String text, String name) {
    ScheduleFile file = new ScheduleFile();
    Iterator<String> lines = text.lines().iterator();
    boolean begun = false;
    boolean ended = false;
    for (int number = 1; lines.hasNext(); number++) {
      String line = lines.next().strip();
      if (line.isEmpty() || line.startsWith("#")) {
        continue;
      }
      if (!begun) {
        checkHeader(line, name);
        begun = true;
      } else if (line.equals("end") && !ended) {
        ended = true;
      } else if (!ended && !lines.hasNext()) {
        break;
      } else {
        try {
          if (file.segments.size() > MAX_SEGMENTS) {
            throw new UsageException(
                "a schedule has at most " + Text.count(MAX_SEGMENTS, "segment"));
          }
          if (ended || !file.readLine(line)) {
            throw new UsageException(
                (ended ? "text after the end: " : "not part of a schedule: ")
                    + Text.shorten(Text.escape(line), 60));
          }
        } catch (UsageException e) {
          throw new UsageException(name + ", line " + number + ": " + e.getMessage(), e);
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
    return new Schedule(file.options, file.command, file.failure, file.segments, file.notes());
  }

  private Notes notes() {
    return new Notes(
        String.join("", notes.getOrDefault("group", List.of())),
        String.join("", notes.getOrDefault("cause", List.of())),
        notes.getOrDefault("hint", List.of()),
        notes.getOrDefault("order", List.of()),
        events);
  }

  private static void checkHeader(String line, String name) {
    if (!line.startsWith(MAGIC)) {
      throw new UsageException(
          name + " is not a schedule file: it should begin with '" + MAGIC + "1'");
    }
    String version = line.substring(MAGIC.length()).strip();
    if (!version.matches("[1-" + VERSION + "]")) {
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
      String argument = Text.unescape(match.group(1));
      if (argument.indexOf(0) >= 0) {
        throw new UsageException("an argument cannot have a NUL character");
      }
      command.add(argument);
    } else if (match.usePattern(NOTE).matches()) {
      notes
          .computeIfAbsent(match.group(1), unused -> new ArrayList<>())
          .add(Text.unescape(match.group(2)));
    } else if (match.usePattern(EVENTS).matches()) {
      events = Stream.of(match.group(1).strip().split(" ", -1)).map(Integer::valueOf).toList();
    } else if (line.startsWith("failure ")) {
      failure = line.substring("failure ".length());
    } else {
      Segment last = segments.isEmpty() ? Segment.TICK : segments.get(segments.size() - 1);
      Anchor anchor = last.op() == null || last.anchor() != null ? null : Anchor.parse(line);
      if (anchor != null) {
        segments.set(segments.size() - 1, last.with(anchor));
        return true;
      }
      Decision decision = last == Segment.TICK ? null : Decision.parse(line, last.decisions());
      if (decision == null) {
        return false;
      }
      last.decisions().add(decision);
    }
    return true;
  }
}
