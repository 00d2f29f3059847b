package dev.serialize.internal.guide;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.serialize.internal.schedule.ScheduleFile;
import dev.serialize.internal.text.Text;
import dev.serialize.internal.text.UsageException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import java.util.zip.CRC32;

/**
 * The text form of what a search has learnt. Each line is a word and its values, and the last has a
 * checksum of the others. Every release reads every earlier version.
 */
public final class LearntFile {
  public static final String ENDING = ".learnt";

  private static final String MAGIC = "serialize learnt ";
  private static final int VERSION = 1;
  private static final Pattern VALUE = Pattern.compile(ScheduleFile.QUOTED + "|\\S+");

  private LearntFile() {}

  /** Takes a text that is equal for searches whose seeds do the same. */
  public static String format(Learnt learnt, String search) {
    List<String> lines = new ArrayList<>(List.of(MAGIC + VERSION));
    lines.add(line("search", search));
    lines.add(line("runs", learnt.runs, learnt.firstSeed, learnt.blindSeeds));
    if (learnt.failedSeed != null) {
      lines.add(line("failed", learnt.failedSeed));
    }
    learnt.classes.forEach((name, checksum) -> lines.add(line("class", name, checksum)));
    for (Pair pair : learnt.pairs.values()) {
      List<Object> values = new ArrayList<>(List.of(pair.id, pair.isTimeout));
      for (Place place : pair.places) {
        values.addAll(List.of(place.key(), place.label(), place.inProgram(), place.isPlain()));
      }
      values.addAll(List.of(pair.seenIn[0], pair.tries[0], pair.seenIn[1], pair.tries[1]));
      values.addAll(List.of(pair.steps, pair.firstSeed));
      values.addAll(List.of(pair.timer.delay(), pair.timer.place(), pair.timer.hidesWindow()));
      lines.add(line("pair", values.toArray()));
    }
    lines.add(end(lines));
    return String.join("\n", lines) + "\n";
  }

  private static String line(String word, Object... values) {
    StringJoiner line = new StringJoiner(" ").add(word);
    for (Object value : values) {
      line.add(value instanceof String text ? Text.quote(text) : value.toString());
    }
    return line.toString();
  }

  private static String end(List<String> lines) {
    CRC32 checksum = new CRC32();
    lines.forEach(line -> checksum.update(line.getBytes(UTF_8)));
    return line("end", checksum.getValue());
  }

  /** Throws if the text is damaged or of another search. The message ends "... because". */
  public static Learnt parse(String text, String search) {
    List<String> lines = text.lines().map(String::strip).filter(line -> !line.isEmpty()).toList();
    if (lines.isEmpty() || !lines.get(0).startsWith(MAGIC)) {
      throw new UsageException("it does not begin with '" + MAGIC + VERSION + "'");
    } else if (!lines.get(0).equals(MAGIC + VERSION)) {
      throw new UsageException(
          "it has format version "
              + Text.shorten(Text.escape(lines.get(0).substring(MAGIC.length())), 20)
              + ", and this release reads up to "
              + VERSION);
    }
    List<String> body = lines.subList(0, lines.size() - 1);
    if (body.size() < 2 || !lines.get(body.size()).equals(end(body))) {
      throw new UsageException("it is damaged or cut off");
    } else if (!body.get(1).equals(line("search", search))) {
      throw new UsageException("it was made with another command, other options or another JDK");
    }
    Learnt learnt = new Learnt();
    try {
      body.stream().skip(2).forEach(line -> read(new Values(line), learnt));
    } catch (NumberFormatException | NoSuchElementException e) {
      throw new UsageException("it is damaged", e);
    }
    return learnt;
  }

  private static void read(Values in, Learnt learnt) {
    switch (in.text()) {
      case "runs" -> {
        learnt.runs = in.number();
        learnt.firstSeed = in.number();
        learnt.blindSeeds = in.number();
      }
      case "failed" -> learnt.failedSeed = in.number();
      case "class" -> learnt.classes.put(in.text(), in.number());
      case "pair" -> {
        Pair pair = new Pair(in.number(), in.flag(), in.place(), in.place());
        for (int order = 0; order < 2; order++) {
          pair.seenIn[order] = in.number();
          pair.tries[order] = in.number();
        }
        pair.steps = in.number();
        pair.firstSeed = in.number();
        pair.timer = new Sighting.Timer(in.number(), in.text(), in.flag());
        learnt.pairs.put(pair.id, pair);
      }
      default -> throw new NoSuchElementException();
    }
  }

  /** The words of one line. */
  private static final class Values {
    private final Iterator<String> words;

    Values(String line) {
      words = VALUE.matcher(line).results().map(word -> word.group()).iterator();
    }

    String text() {
      String word = words.next();
      return word.length() > 1 && word.startsWith("\"")
          ? Text.unescape(word.substring(1, word.length() - 1))
          : word;
    }

    long number() {
      return Long.parseLong(text());
    }

    boolean flag() {
      return Boolean.parseBoolean(text());
    }

    Place place() {
      return new Place(number(), text(), flag(), flag());
    }
  }
}
