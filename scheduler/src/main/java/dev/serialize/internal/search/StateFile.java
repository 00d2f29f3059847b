package dev.serialize.internal.search;

import dev.serialize.internal.model.Gap;
import dev.serialize.internal.text.Text;
import dev.serialize.internal.text.UsageException;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Keeps an {@code exitblock} search in a text file, from one JVM to the next. */
public final class StateFile {
  public static final int VERSION = 1;

  private static final String MAGIC = "serialize search ";

  /** In place of the choices of a move that leaves them all open. */
  private static final String OPEN = "0";

  /**
   * Each kind of gap has a line that begins so. All but one are remarks, which any release skips.
   */
  private static final Map<Gap, String> GAPS = gapLines();

  /** The remark that says where steps end. A file with neither has the longest. */
  private static final Map<Prefix.Grain, String> GRAINS =
      Map.of(
          Prefix.Grain.WHOLE_CALLS,
          "# a task ends its step",
          Prefix.Grain.FINE,
          "# a call without hooks begins a step");

  private static final String KEY = "\\p{XDigit}{1,16}+";
  private static final Pattern LINE =
      Pattern.compile(
          "runs +\\d{1,18}|(guarded|eager) +(true|false)|(?s:gap .+)|complete|(took|tried|untried) +"
              + KEY
              + " +"
              + KEY
              + "(?:,"
              + KEY
              + ")*+ +"
              + KEY);

  private StateFile() {}

  private static Map<Gap, String> gapLines() {
    Map<Gap, String> lines = new EnumMap<>(Gap.class);
    for (Gap gap : Gap.values()) {
      lines.put(gap, "# gap " + gap.label() + ":");
    }
    lines.put(Gap.OUT_OF_REACH, "gap ");
    lines.put(Gap.CLOSED_CALLS, "# atomic ");
    return lines;
  }

  /**
   * The text form of a search.
   *
   * @param identity the options and the program, so that no other search takes the file for its own
   */
  public static String format(Search search, String identity) {
    StringBuilder text = new StringBuilder(MAGIC + VERSION + "\n");
    text.append("of " + Text.escape(identity) + "\nruns " + search.runs + "\n");
    text.append("guarded " + search.style.guarded() + "\neager " + search.style.eager() + "\n");
    String grain = GRAINS.get(search.style.grain());
    text.append(grain == null ? "" : grain + "\n");
    search.gaps.forEach((gap, detail) -> text.append(GAPS.get(gap) + Text.plain(detail) + "\n"));
    for (Node node : search.path) {
      text.append("took " + format(node.taken.move) + "\n");
      node.asleep.forEach(step -> text.append("  tried " + format(step.move) + "\n"));
      node.pending.forEach(branch -> text.append("  untried " + format(branch.step.move) + "\n"));
    }
    return text.append(search.exhausted ? "complete\n" : "").append("end\n").toString();
  }

  private static String format(Move move) {
    String choices =
        move.choices().stream().map(Long::toHexString).collect(Collectors.joining(","));
    return Long.toHexString(move.thread())
        + " "
        + (choices.isEmpty() ? OPEN : choices)
        + " "
        + Long.toHexString(move.check());
  }

  /** Puts a new search into the state that the text holds. The name is for errors. */
  public static void parse(String text, String name, String identity, Search search) {
    String[] ends = {"", ""};
    text.lines()
        .map(String::strip)
        .filter(line -> !isRemark(line))
        .forEach(line -> ends[ends[0].isEmpty() ? 0 : 1] = line);
    if (!ends[0].startsWith(MAGIC)) {
      throw new UsageException(
          name + " is not the state of a search: it should begin with '" + MAGIC + VERSION + "'");
    }
    if (!ends[0].equals(MAGIC + VERSION)) {
      throw new UsageException(
          name
              + " has a format version that this release does not read; it reads up to "
              + VERSION);
    }
    if (!ends[1].equals("end")) {
      throw new UsageException(name + " is cut off: its last line should be 'end'");
    }
    search.style = search.style.with(Prefix.Grain.WHOLE_TASKS);
    Iterator<String> lines = text.lines().iterator();
    int read = 0;
    boolean ended = false;
    for (int number = 1; lines.hasNext(); number++) {
      String line = lines.next().strip();
      readNotes(line, search);
      if (isRemark(line) || ++read == 1) {
        continue;
      }
      if (read == 2 && !line.equals(("of " + Text.escape(identity)).strip())) {
        throw new UsageException(
            name
                + " belongs to a search with other options or another program; delete it, or name another with state=");
      }
      if (ended || read > 2 && !line.equals("end") && !readLine(line, search)) {
        throw new UsageException(
            name
                + ", line "
                + number
                + (ended ? ": text after the end: " : ": not part of a search: ")
                + Text.escape(Text.shorten(line, 60)));
      }
      ended = line.equals("end");
    }
    if (!search.path.isEmpty() && search.path.get(search.path.size() - 1).pending.isEmpty()) {
      throw new UsageException(name + " lacks the untried step that it should end with");
    }
  }

  private static void readNotes(String line, Search search) {
    GAPS.forEach(
        (gap, start) -> {
          if (line.startsWith(start)) {
            search.gaps.add(gap, line.substring(start.length()).strip());
          }
        });
    GRAINS.forEach(
        (grain, remark) ->
            search.style = line.equals(remark) ? search.style.with(grain) : search.style);
  }

  private static boolean isRemark(String line) {
    return line.isEmpty() || line.startsWith("#");
  }

  /** Returns false if the line cannot stand here. */
  private static boolean readLine(String line, Search search) {
    if (!LINE.matcher(line).matches()) {
      return false;
    }
    String[] words = line.split(" +", -1);
    if (words[0].endsWith("tried") && search.path.isEmpty()) {
      return false;
    }
    Prefix.Style style = search.style;
    switch (words[0]) {
      case "runs" -> search.runs = Long.parseLong(words[1]);
      case "guarded" -> search.style = style.with(words[1].equals("true"), style.eager());
      case "eager" -> search.style = style.with(style.guarded(), words[1].equals("true"));
      case "gap" -> {}
      case "complete" -> search.exhausted = true;
      case "took" -> search.path.add(new Node(step(words)));
      case "tried" -> search.path.get(search.path.size() - 1).asleep.add(step(words));
      case "untried" ->
          search.path.get(search.path.size() - 1).pending.add(new Node.Branch(step(words)));
      default -> throw new IllegalArgumentException(line);
    }
    return true;
  }

  private static Step step(String[] words) {
    return Step.unknown(
        new Move(
            Long.parseUnsignedLong(words[1], 16),
            words[2].equals(OPEN)
                ? List.of()
                : Arrays.stream(words[2].split(",", -1))
                    .map(key -> Long.parseUnsignedLong(key, 16))
                    .toList(),
            Long.parseUnsignedLong(words[3], 16)));
  }
}
