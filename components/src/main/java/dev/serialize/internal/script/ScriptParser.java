package dev.serialize.internal.script;

import dev.serialize.internal.options.Spelling;
import dev.serialize.internal.script.TickScript.Block;
import dev.serialize.internal.script.TickScript.Cut;
import dev.serialize.internal.script.TickScript.Java;
import dev.serialize.internal.script.TickScript.Piece;
import dev.serialize.internal.script.TickScript.Sequence;
import dev.serialize.internal.script.TickScript.Shared;
import dev.serialize.internal.script.TickScript.Template;
import dev.serialize.internal.text.Text;
import dev.serialize.internal.text.UsageException;
import dev.serialize.internal.ticks.Timeline;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import javax.lang.model.SourceVersion;

/** Reads a script. Every error names its line. */
public final class ScriptParser {
  public static final int MAX_CHARS = 4 << 20;
  private static final long MAX_TICK_MILLIS = TimeUnit.DAYS.toMillis(1);

  private static final List<String> DIRECTIVES =
      List.of(
          "ticktime",
          "cut",
          "conditions",
          "top",
          "shared",
          "begin",
          "test",
          "tick",
          "thread",
          "excMonitor",
          "valueCheck",
          "end");

  /** It matches one without an end too, or a line of those would take quadratic time. */
  private static final Pattern COMMENT = Pattern.compile("(?s)/\\*.*?(\\*/|\\z)");

  private final ScriptScanner in;
  private final Map<String, String> conditions = new LinkedHashMap<>();

  private ScriptParser(ScriptScanner in) {
    this.in = in;
  }

  public static TickScript parse(String file, String text) {
    ScriptScanner in = new ScriptScanner(file, text);
    if (text.length() > MAX_CHARS) {
      throw in.error(1, "a script has at most " + Text.count(MAX_CHARS, "character"));
    }
    return new ScriptParser(in).script(file);
  }

  private TickScript script(String file) {
    long tickMillis = 0;
    Cut cut = null;
    Shared shared = null;
    List<List<Piece>> tops = new ArrayList<>();
    List<Sequence> sequences = new ArrayList<>();
    while (skipBlanks("outside any block")) {
      int line = in.line();
      String word = in.directive();
      switch (word) {
        case "ticktime" -> {
          once(tickMillis == 0, line, word);
          tickMillis = tickTime(line);
        }
        case "cut" -> {
          once(cut == null, line, word);
          cut = cut(line);
        }
        case "shared" -> {
          once(shared == null, line, word);
          shared = shared(line);
        }
        case "conditions" -> conditions(line);
        case "top" -> tops.add(code(line, word));
        case "begin" -> sequences.add(sequence(line));
        default -> throw misplaced(line, word, "outside any block");
      }
    }
    if (sequences.isEmpty()) {
      throw in.error(in.line(), "the script has no sequence; one begins with #begin");
    }
    return new TickScript(
        file, tickMillis == 0 ? 1000 : tickMillis, cut, conditions, tops, shared, sequences);
  }

  private void once(boolean first, int line, String word) {
    if (!first) {
      throw in.error(line, "a second #" + word);
    }
  }

  /** Goes to the next directive, and returns whether there is one. */
  private boolean skipBlanks(String where) {
    Java between = in.code();
    if (!between.text().isBlank()) {
      String stray = between.text().stripLeading();
      String blanks = between.text().substring(0, between.text().length() - stray.length());
      throw in.error(
          between.line() + (int) blanks.chars().filter(c -> c == '\n').count(),
          "unexpected '"
              + Text.shorten(stray.lines().findFirst().orElse("").strip(), 40)
              + "' "
              + where);
    }
    return !in.atEnd();
  }

  private UsageException misplaced(int line, String word, String where) {
    return in.error(
        line,
        DIRECTIVES.contains(word) || word.isEmpty()
            ? "unexpected #" + word + " " + where
            : "unknown directive #" + word + Spelling.suggest(word, DIRECTIVES, "#"));
  }

  private UsageException unclosed(int line, String word) {
    return in.error(line, "this #" + word + " has no #end");
  }

  private static String inside(String word, int line) {
    return "inside the #" + word + " of line " + line;
  }

  private long tickTime(int line) {
    String value = in.restOfLine();
    if (!value.matches("0*[1-9][0-9]{0,8}") || Long.parseLong(value) > MAX_TICK_MILLIS) {
      throw in.error(
          line,
          "#ticktime takes milliseconds from 1 to " + MAX_TICK_MILLIS + ", not '" + value + "'");
    }
    return Long.parseLong(value);
  }

  private Cut cut(int line) {
    String[] words = in.restOfLine().replaceFirst(";$", "").strip().split("\\s+", 2);
    if (words.length < 2) {
      throw in.error(line, "#cut takes a name and a constructor, as in: #cut m Buffer(2)");
    }
    return new Cut(line, variable(line, words[0]), words[1]);
  }

  private String variable(int line, String name) {
    if (!SourceVersion.isIdentifier(name) || SourceVersion.isKeyword(name)) {
      throw in.error(line, "'" + name + "' is no name for a Java variable");
    }
    return name;
  }

  private Shared shared(int line) {
    String id = in.name();
    return new Shared(line, id.isEmpty() ? id : variable(line, id), code(line, "shared"));
  }

  private void conditions(int first) {
    boolean inComment = false;
    while (!in.isAt("#end")) {
      if (in.atEnd()) {
        throw unclosed(first, "conditions");
      }
      int line = in.line();
      String text = (inComment ? "/*" : "") + in.prose();
      text =
          COMMENT
              .matcher(text)
              .replaceAll(found -> found.group(1).isEmpty() ? "$0" : " ")
              .replaceFirst("(^|\\s)//.*", "")
              .strip();
      inComment = text.startsWith("/*");
      if (text.startsWith("#")) {
        throw unclosed(first, "conditions");
      }
      String[] words = text.split("\\s+", 2);
      if (!inComment
          && !text.isEmpty()
          && conditions.put(words[0], words.length > 1 ? words[1] : "") != null) {
        throw in.error(line, "a second condition " + words[0]);
      }
    }
    if (!in.directive().equals("end")) {
      throw unclosed(first, "conditions");
    }
  }

  private Sequence sequence(int first) {
    List<String> tested = new ArrayList<>();
    List<Block> blocks = new ArrayList<>();
    Shared shared = null;
    int ticks = 0;
    while (skipBlanks(inside("begin", first))) {
      int line = in.line();
      String word = in.directive();
      switch (word) {
        case "test" ->
            Arrays.stream(in.restOfLine().split("[\\s,]+", 0))
                .filter(id -> !id.isEmpty())
                .forEach(tested::add);
        case "shared" -> {
          once(shared == null, line, word);
          shared = shared(line);
        }
        case "tick" -> tick(line, ++ticks, blocks);
        case "end" -> {
          checkSize(first, ticks, blocks);
          return new Sequence(first, tested, shared, ticks, blocks);
        }
        default -> throw misplaced(line, word, inside("begin", first));
      }
    }
    throw unclosed(first, "begin");
  }

  private void checkSize(int line, int ticks, List<Block> blocks) {
    long threads =
        blocks.stream()
            .map(block -> block.thread().isEmpty() ? block : block.thread())
            .distinct()
            .count();
    if (threads == 0) {
      throw in.error(line, "this sequence has no #thread, so it tests nothing");
    }
    if (ticks > Timeline.MAX_TICKS || threads > Timeline.MAX_THREADS) {
      throw in.error(
          line,
          "a sequence has at most "
              + Timeline.MAX_TICKS
              + " ticks and "
              + Timeline.MAX_THREADS
              + " threads");
    }
  }

  private void tick(int first, int tick, List<Block> blocks) {
    Set<String> names = new HashSet<>();
    while (skipBlanks(inside("tick", first))) {
      int line = in.line();
      String word = in.directive();
      if (word.equals("end")) {
        return;
      }
      if (!word.equals("thread")) {
        throw misplaced(line, word, inside("tick", first));
      }
      String name = in.name();
      if (!name.isEmpty() && !names.add(name)) {
        throw in.error(line, "thread <" + name + "> is twice in this tick");
      }
      blocks.add(new Block(line, tick, name, code(line, word)));
    }
    throw unclosed(first, "tick");
  }

  private List<Piece> code(int first, String block) {
    List<Piece> pieces = new ArrayList<>(List.of(in.code()));
    while (!in.atEnd()) {
      int line = in.line();
      String word = in.directive();
      if (word.equals("end")) {
        return pieces;
      }
      if (!word.equals("valueCheck") && !word.equals("excMonitor")) {
        throw misplaced(line, word, inside(block, first));
      }
      pieces.add(template(line, word));
      pieces.add(in.code());
    }
    throw unclosed(first, block);
  }

  private Template template(int first, String kind) {
    boolean checksValue = kind.equals("valueCheck");
    List<Java> parts = new ArrayList<>(List.of(in.code()));
    while (!in.atEnd()) {
      String word = in.directive();
      if (word.equals("end")) {
        int least = checksValue ? 2 : 1;
        if (parts.size() < least
            || parts.size() > least + 1
            || parts.stream().anyMatch(part -> part.text().isBlank())) {
          throw in.error(
              first,
              checksValue
                  ? "expected: #valueCheck ACTUAL # EXPECTED [# COMPARATOR] #end"
                  : "expected: #excMonitor CODE [# EXCEPTION] #end");
        }
        return new Template(first, checksValue, parts);
      }
      // As in "#time()", a separator may touch the expression after it.
      if (DIRECTIVES.contains(word) && !in.isAt("(")) {
        break;
      }
      in.unread(word);
      parts.add(in.code());
    }
    throw unclosed(first, kind);
  }
}
