package dev.serialize.internal.script;

import dev.serialize.internal.script.TickScript.Block;
import dev.serialize.internal.script.TickScript.Cut;
import dev.serialize.internal.script.TickScript.Java;
import dev.serialize.internal.script.TickScript.Piece;
import dev.serialize.internal.script.TickScript.Sequence;
import dev.serialize.internal.script.TickScript.Shared;
import dev.serialize.internal.script.TickScript.Template;
import dev.serialize.internal.text.Text;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A script as a Java class, with the script's line for each of its own. */
final class ScriptSource {
  private static final String NAME = "SerializeScript";
  private static final String TIMELINE = "dev.serialize.internal.ticks.Timeline";
  private static final String PLAYING = TIMELINE + ".playing()";
  private static final String CHECKS = ScriptChecks.class.getName();
  private static final Pattern PACKAGE = Pattern.compile("^(\\s*)package\\h+([\\w.$]+)\\h*;");

  /** ConAn's own packages, whose classes are here without an import. */
  private static final Pattern CONAN = Pattern.compile("import\\h+(conan|roast)\\.[\\w*]+\\h*;");

  private final TickScript script;
  private final boolean oneScope;
  private final StringBuilder text = new StringBuilder();
  private final List<Integer> lines = new ArrayList<>();
  private String prefix = "";

  /** Takes whether a thread's later blocks see the variables of its earlier ones. */
  ScriptSource(TickScript script, boolean oneScope) {
    this.script = script;
    this.oneScope = oneScope;
    top();
    int first = script.sequences().get(0).line();
    add(first, "public class " + NAME + " {");
    add(first, "static int time() { return " + PLAYING + ".time(); }");
    add(
        first,
        "static java.lang.Thread thread(java.lang.String id) { return "
            + PLAYING
            + ".thread(id); }");
    add(
        first,
        "static class $Base { void setup() throws Throwable {} void teardown() throws Throwable {} }");
    for (int i = 0; i < script.sequences().size(); i++) {
      sequence(i + 1, script.sequences().get(i));
    }
    add(lines.get(lines.size() - 1), "}");
  }

  String className() {
    return prefix + NAME;
  }

  String text() {
    return text.toString();
  }

  int scriptLine(long line) {
    return lines.get((int) Math.max(0, Math.min(line, lines.size()) - 1));
  }

  int longestScriptLine() {
    List<String> all = text().lines().toList();
    return scriptLine(
        all.indexOf(Collections.max(all, Comparator.comparingInt(String::length))) + 1L);
  }

  private void add(int line, String java) {
    int next = line;
    for (String part : java.split("\n", -1)) {
      text.append(part).append('\n');
      lines.add(next++);
    }
  }

  private void top() {
    List<Piece> pieces = new ArrayList<>();
    for (Piece piece : script.tops().stream().flatMap(List::stream).toList()) {
      if (piece instanceof Java java) {
        Matcher named = PACKAGE.matcher(java.text());
        if (prefix.isEmpty() && named.find()) {
          prefix = named.group(2) + ".";
          add(java.line(), "package " + named.group(2) + ";");
        }
        pieces.add(new Java(java.line(), CONAN.matcher(named.replaceFirst("$1")).replaceAll("")));
      } else {
        pieces.add(piece);
      }
    }
    add(1, "import dev.serialize.internal.script.provided.*;");
    code(pieces);
  }

  private void sequence(int number, Sequence sequence) {
    int line = sequence.line();
    add(line, "public static void sequence" + number + "(" + TIMELINE + " $t) throws Throwable {");
    add(line, "$t.tickTime(java.time.Duration.ofMillis(" + script.tickMillis() + "));");
    Cut cut = script.cut();
    if (cut != null) {
      add(
          cut.line(),
          "var "
              + cut.id()
              + " = "
              + creation(cut.constructor())
              + "; $t.underTest("
              + cut.id()
              + ");");
    }
    shared(line, sequence.shared());
    Map<String, List<Block>> threads = threads(sequence);
    int tick = 0;
    for (Map.Entry<String, List<Block>> thread : threads.entrySet()) {
      Block first = thread.getValue().get(0);
      add(
          first.line(),
          ticks(first.tick() - tick)
              + "$t.thread("
              + Text.quote(thread.getKey())
              + ", () -> { $t.willAwait("
              + thread.getValue().size()
              + ");");
      tick = first.tick();
      for (Block block : thread.getValue()) {
        add(
            block.line(),
            "$t.await("
                + block.tick()
                + ", "
                + block.line()
                + ");"
                + (oneScope ? "" : " if (true) {"));
        code(block.code());
        add(lines.get(lines.size() - 1), oneScope ? "" : "}");
      }
      add(lines.get(lines.size() - 1), "});");
    }
    add(lines.get(lines.size() - 1), ticks(sequence.ticks() - tick) + "}");
  }

  private static String ticks(int count) {
    return count == 0 ? "" : "for (int $i = 0; $i < " + count + "; $i++) $t.tick(); ";
  }

  /** A call of a method, such as {@code Buffer.of(2)}, stands as it is. */
  private static String creation(String constructor) {
    if (constructor.matches(
        "new\\s.*|([\\w.$]*\\.)?[\\w$&&\\P{Lu}]*+\\p{Lu}[\\w$]*+\\.\\p{Ll}[\\w$]*+\\s*+\\(.*")) {
      return constructor;
    }
    return "new " + constructor + (constructor.contains("(") ? "" : "()");
  }

  /** Each thread's blocks, in the order in which threads first appear. */
  private static Map<String, List<Block>> threads(Sequence sequence) {
    Set<String> named = sequence.blocks().stream().map(Block::thread).collect(Collectors.toSet());
    Map<String, List<Block>> threads = new LinkedHashMap<>();
    for (Block block : sequence.blocks()) {
      String name = block.thread();
      if (name.isEmpty()) {
        name = "t" + (threads.size() + 1);
        while (named.contains(name)) {
          name += "'";
        }
      }
      threads.computeIfAbsent(name, unused -> new ArrayList<>()).add(block);
    }
    return threads;
  }

  /** The blocks become local classes, so that their code can use the component. */
  private void shared(int line, @Nullable Shared own) {
    Shared global = script.shared();
    sharedClass(line, "$Global extends $Base", global);
    sharedClass(line, "$Own extends $Global", own);
    add(line, "$Own $s = new $Own();");
    Stream.of(global, own)
        .filter(Objects::nonNull)
        .collect(Collectors.toMap(ScriptSource::idOf, Shared::line, (a, b) -> b, TreeMap::new))
        .forEach((id, at) -> add(at, "$Own " + id + " = $s;"));
    add(line, "$s.setup(); $t.afterwards(() -> $s.teardown());");
  }

  private static String idOf(Shared shared) {
    return shared.id().isEmpty() ? "shared" : shared.id();
  }

  private void sharedClass(int line, String header, @Nullable Shared shared) {
    add(shared == null ? line : shared.line(), "class " + header + " {");
    code(shared == null ? List.of() : shared.code());
    add(lines.get(lines.size() - 1), "}");
  }

  private void code(List<Piece> pieces) {
    for (Piece piece : pieces) {
      if (piece instanceof Java java) {
        add(java.line(), java.text().stripTrailing());
      } else if (piece instanceof Template template) {
        template(template);
      }
    }
  }

  /** Inline, so that its code can use and change the variables around it. */
  private void template(Template template) {
    int line = template.line();
    String where = PLAYING + ", " + line;
    List<Java> parts = template.parts();
    add(line, "{ " + PLAYING + ".begin(" + line + ");");
    if (template.checksValue()) {
      add(line, "try {");
      declare("$actual", parts.get(0), parts.size() > 2);
      declare("$expected", parts.get(1), parts.size() > 2);
      String comparator = parts.size() > 2 ? parts.get(2).text().strip().replace('\n', ' ') : "";
      String test =
          (comparator.isEmpty() ? "dev.serialize.internal.script.provided.ValueType" : comparator)
              + ".compareValue($actual, $expected)";
      add(
          line,
          "if (!"
              + test
              + ") "
              + CHECKS
              + ".differ("
              + where
              + ", $actual, $expected, "
              + Text.quote(comparator)
              + ", "
              + parts.get(0).text().strip().equals("time()")
              + ");");
      add(line, "} catch (Throwable $e) { " + PLAYING + ".threw(" + line + ", $e); } }");
    } else {
      Java action = parts.get(0);
      add(line, "Throwable $thrown = null; try {");
      String statements = action.text().stripTrailing();
      add(action.line(), statements + (statements.endsWith(";") ? "" : ";"));
      add(line, "} catch (Throwable $e) { $thrown = $e; }");
      add(
          line,
          CHECKS
              + ".thrown("
              + where
              + ", $thrown, "
              + (parts.size() > 1 ? expected(parts.get(1)) : "null")
              + "); }");
    }
  }

  /** A comparator may ask for the static types. */
  private void declare(String name, Java value, boolean typed) {
    String expression = value.text().stripTrailing().replaceFirst(";$", "");
    boolean inferred = typed && !expression.strip().equals("null");
    add(value.line(), (inferred ? "var " : "Object ") + name + " = (" + expression + ");");
  }

  /** An exception, a class, or just the name of one. */
  private static String expected(Java part) {
    String text = part.text().strip().replace('\n', ' ').replaceFirst(";$", "");
    return text.matches("(?:[\\w$]++\\.)*+\\p{Lu}[\\w$]*") && !text.matches("(.*\\.)?[\\p{Lu}_]+")
        ? text + ".class"
        : text;
  }
}
