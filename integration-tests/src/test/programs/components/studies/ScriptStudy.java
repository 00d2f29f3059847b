import dev.serialize.internal.agent.Attachment;
import dev.serialize.internal.bytecode.UserClassPath;
import dev.serialize.internal.model.Verdict;
import dev.serialize.internal.options.Options;
import dev.serialize.internal.review.Review;
import dev.serialize.internal.script.ScriptSearch;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/**
 * Reviews the readers-writers example and 19 mutants of it, and runs its script on each, as the
 * commands do but in one JVM. Takes the example's folder. Prints one line for each: its number, the
 * steps that warn, and what the script shows.
 */
public class ScriptStudy {
  private static final String READ = "while (exclusive || queuedWriters > 0)";
  private static final String WRITE = "while (exclusive || active > 0)";

  public static void main(String[] args) throws Exception {
    String original = Files.readString(Path.of(args[0], "ReadersWriters.java"));
    Attachment.ensure();
    for (int number = 0; number <= 19; number++) {
      Path folder = Path.of("mutant" + number);
      Sources.compile(Map.of("ReadersWriters", mutant(original, number)), folder);
      UserClassPath classPath = new UserClassPath(folder.toString());
      Set<Integer> steps = new TreeSet<>();
      Review.of(classPath.loader(), "ReadersWriters").remarks().forEach(remark -> steps.add(remark.step()));
      Set<String> shown = new TreeSet<>();
      new ScriptSearch(Path.of(args[0], "readers-writers.script"), classPath)
          .play(
              Options.parse("shrink=0"),
              result -> {
                result.errors().stream().limit(1).forEach(error -> shown.add(error.category().label()));
                if (result.summary().tally.hasRace()) {
                  shown.add("race");
                }
                if (result.summary().verdict() == Verdict.INCONCLUSIVE) {
                  shown.add("inconclusive");
                }
              });
      System.out.println(number + " " + steps + " " + shown);
    }
  }

  static String mutant(String source, int number) {
    return switch (number) {
      case 0 -> source;
      case 1 -> change(source, READ, "while (queuedWriters > 0)");
      case 2 -> change(source, "if (active == 0) {", "{");
      case 3 -> change(source, WRITE, "while (exclusive)");
      case 4 -> change(source, "false;\n    notifyAll", "false;\n    notify");
      case 5 -> change(source, READ, READ.replace("while", "if"));
      case 6 -> change(source, READ, READ.replace("||", "&&"));
      case 7 -> change(source, WRITE, WRITE.replace("while", "if"));
      case 8 -> change(source, WRITE, WRITE.replace("||", "&&"));
      case 9 -> unsynchronized(source, "startRead");
      case 10 -> unsynchronized(source, "startWrite");
      case 11 -> change(source, READ, READ.replace(")", " || active != 0)"));
      case 12 -> lockedAfter(source, "endRead", "active--;");
      case 13 -> lockedAfter(source, "startWrite", "queuedWriters++;");
      case 14 -> lockedAfter(source, "endWrite", "exclusive = false;");
      case 15 -> unsynchronized(source, "endRead");
      case 16 -> unsynchronized(source, "endWrite");
      case 17 -> change(source, "active++;", "while (true) active++;");
      case 18 -> change(source, "{\n      notifyAll", "{\n      notify");
      default -> twoLocks(source);
    };
  }

  static String change(String source, String from, String to) {
    if (!source.contains(from)) {
      throw new AssertionError("the example no longer has: " + from);
    }
    return source.replace(from, to);
  }

  static String unsynchronized(String source, String method) {
    return change(source, "synchronized void " + method, "void " + method);
  }

  /** The method takes the lock only after this statement. */
  static String lockedAfter(String source, String method, String statement) {
    return block(unsynchronized(source, method), statement, "this");
  }

  /** Puts the rest of a method, after the text, into a synchronized block. */
  static String block(String source, String after, String lock) {
    int from = source.indexOf(after) + after.length();
    int to = source.indexOf("\n  }", from);
    String rest = source.substring(from, to).replace("wait()", lock + ".wait()");
    return source.substring(0, from) + " synchronized (" + lock + ") {" + rest + "}" + source.substring(to);
  }

  /** Readers and writers each have a lock of their own, and take the other's to wake it. */
  static String twoLocks(String original) {
    String source = change(original, "private int active;", "int active; Object r = new Object(), w = new Object();");
    for (String method : List.of("startRead() throws InterruptedException {", "endRead() {", "startWrite() throws InterruptedException {", "endWrite() {")) {
      source = block(unsynchronized(source, method), method, method.contains("Read") ? "r" : "w");
    }
    source = change(source, "{\n      notifyAll();", "{\n      synchronized (w) { w.notifyAll(); }");
    return change(source, "false;\n    notifyAll();", "false;\n    if (queuedWriters > 0) w.notify(); else synchronized (r) { r.notifyAll(); }");
  }
}
