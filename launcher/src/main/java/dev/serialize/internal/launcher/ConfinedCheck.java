package dev.serialize.internal.launcher;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.serialize.internal.bytecode.ScratchFolder;
import dev.serialize.internal.bytecode.UserClassPath;
import dev.serialize.internal.model.Verdict;
import dev.serialize.internal.options.Option;
import dev.serialize.internal.options.Options;
import dev.serialize.internal.result.Tally;
import dev.serialize.internal.text.Text;
import dev.serialize.internal.text.UsageException;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * What {@code threadsafe} has made of one class, in a JVM of its own that works in a scratch folder
 * and may not reach beyond it.
 *
 * @param verdict one of pass, fail, inconclusive and skipped
 * @param summary empty if the JVM wrote none
 * @param output all that it printed
 */
record ConfinedCheck(
    String className, String verdict, String remark, JsonObject summary, String output) {
  static final String SKIPPED = "skipped";

  /** Set in that JVM. */
  private static final String SCRATCH = "dev.serialize.scratch";

  /** For the JVM's start, and for shrinking and reporting a failure. */
  private static final long GRACE_NANOS = TimeUnit.SECONDS.toNanos(30);

  /** The folder in which this JVM may write, if it makes such a check. */
  static @Nullable Path scratch() {
    String folder = System.getProperty(SCRATCH);
    return folder == null ? null : Path.of(folder);
  }

  static ConfinedCheck of(
      String className, UserClassPath classPath, Options options, String skip, long nanos)
      throws IOException, InterruptedException {
    try (ScratchFolder folder = new ScratchFolder()) {
      Path work = Files.createDirectory(folder.path.resolve("work"));
      Path json = folder.path.resolve("summary.json");
      Path log = folder.path.resolve("output");
      Options own =
          options
              .with(Option.JSON, json)
              .with(Option.OUT, options.path(Option.OUT).toAbsolutePath())
              .with(Option.TIME, TimeUnit.NANOSECONDS.toMillis(nanos) + "ms")
              .withDefault(Option.PATIENCE, "3s")
              .withDefault(Option.SHRINK, "1s");
      Map<String, String> given =
          Map.of(ComponentCommand.CLASS_PATH, classPath.absolute(), ThreadSafeCommand.SKIP, skip);
      Invocation invocation = new Invocation(own, given, List.of(className), List.of());
      List<String> flags =
          List.of(
              "-D" + SCRATCH + "=" + work,
              "-Djava.io.tmpdir=" + work,
              "-Duser.home=" + work,
              "-Djava.awt.headless=true",
              "-Xmx1g");
      Process process =
          ComponentCommand.start(
              ComponentCommand.host(ThreadSafeCommand.NAME, invocation, flags)
                  .directory(work.toFile())
                  .redirectErrorStream(true)
                  .redirectOutput(log.toFile()));
      process.getOutputStream().close();
      boolean ended = process.waitFor(nanos + GRACE_NANOS, TimeUnit.NANOSECONDS);
      process.destroyForcibly().waitFor();
      String output = new String(Files.readAllBytes(log), Charset.defaultCharset());
      if (Files.exists(json)) {
        return of(
            className, JsonParser.parseString(Files.readString(json)).getAsJsonObject(), output);
      }
      String last =
          output
              .lines()
              .filter(line -> line.startsWith("serialize: "))
              .reduce((first, second) -> second)
              .orElse("")
              .replaceFirst("serialize: ", "");
      if (ended && process.exitValue() == UsageException.STATUS) {
        String why =
            last.replaceFirst("; write .*", "")
                .replace("a " + className, "one")
                .replace(className, "it");
        return new ConfinedCheck(className, SKIPPED, why, new JsonObject(), output);
      }
      String status = "ended with status " + process.exitValue() + " " + last;
      return inconclusive(className, "its JVM " + (ended ? status : "did not end in time"));
    }
  }

  static ConfinedCheck inconclusive(String className, String why) {
    return new ConfinedCheck(className, Verdict.INCONCLUSIVE.label(), why, new JsonObject(), "");
  }

  private static ConfinedCheck of(String className, JsonObject summary, String output) {
    SummaryFields fields = new SummaryFields(className, summary);
    String skipped = fields.text("skipped");
    String remark;
    if (summary.has("failure")) {
      remark =
          String.join(", ", fields.texts("failingMethods"))
              + (fields.texts("nonAtomic").isEmpty() ? "" : " (may not be meant to be atomic)");
    } else if (summary.has("reason")) {
      remark = skipped.isEmpty() ? fields.text("reason") : skipped;
    } else {
      int left = summary.getAsJsonObject("notCalled").size();
      String idle = String.join(", ", fields.texts("noEffect"));
      boolean races =
          fields.texts("warnings").stream()
              .anyMatch(warning -> warning.startsWith(Tally.RACE_WARNING));
      remark =
          Text.count(fields.texts("called").size(), "method")
              + " called"
              + (left == 0 ? "" : ", " + left + " not")
              + (races ? "; has a data race" : "")
              + (idle.isEmpty() ? "" : "; never changed or showed anything: " + idle);
    }
    String verdict = skipped.isEmpty() || summary.has("failure") ? fields.text("verdict") : SKIPPED;
    return new ConfinedCheck(className, verdict, remark, summary, output);
  }

  boolean is(Verdict wanted) {
    return verdict.equals(wanted.label());
  }

  long number(String field) {
    return summary.has(field) ? summary.get(field).getAsLong() : 0;
  }

  List<String> list(String field) {
    return new SummaryFields(className, summary).texts(field);
  }

  /** A field of its failure; empty if there is none. */
  String failure(String field) {
    JsonObject failure = summary.getAsJsonObject("failure");
    return failure == null || !failure.has(field) ? "" : failure.get(field).getAsString();
  }
}
