package dev.serialize.internal.suite;

import static java.util.Objects.requireNonNullElse;

import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import dev.serialize.internal.model.Verdict;
import dev.serialize.internal.options.Shard;
import dev.serialize.internal.text.Text;
import dev.serialize.internal.text.TextFiles;
import dev.serialize.internal.text.UsageException;
import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Joins the summaries of a build's modules, or of its shards, and gives the build's verdict. */
public final class SuiteMerge {
  private final SuiteSummary whole = new SuiteSummary();
  private final Map<Integer, Shard> shards = new TreeMap<>();
  private final List<String> gaps = new ArrayList<>();

  /** Whether the text is meant as a suite's summary, and not as a program's. */
  public static boolean isOfSuite(String text) {
    try {
      return JsonParser.parseString(text) instanceof JsonObject json && json.has("tests");
    } catch (JsonParseException e) {
      return false;
    }
  }

  /** Takes the module that the tests belong to, or null if they know it. */
  public void add(Path file, @Nullable String module) {
    SuiteSummary part = TextFiles.parse(file, text -> parse(file, text));
    Shard shard = part.shard == null ? Shard.WHOLE : Shard.parse(part.shard);
    if (shards.values().stream().anyMatch(other -> other.count() != shard.count())) {
      throw new UsageException(
          file
              + " is of another build than the summaries before it: their numbers of shards differ");
    }
    shards.put(shard.offset(), shard);
    for (TestResult test : part.tests) {
      test.module = module != null ? module : test.module;
      test.report = moved(test.report, file, test);
      test.schedule = moved(test.schedule, file, test);
    }
    whole.addAll(part.tests);
    whole.notes.addAll(part.notes);
    whole.baseline = part.baseline != null ? part.baseline : whole.baseline;
    if (part.reason != null) {
      addGap(part.reason);
    }
  }

  private static SuiteSummary parse(Path file, String text) {
    try {
      SuiteSummary part = SuiteFiles.GSON.fromJson(text, SuiteSummary.class);
      if (part != null && part.version > SuiteSummary.VERSION) {
        throw new UsageException(file + " was written by a later release of Serialize");
      } else if (isOfSuite(text) && part != null && part.isWhole()) {
        return part;
      }
    } catch (JsonParseException | NumberFormatException e) {
      // Said below.
    }
    throw new UsageException(file + " is not a whole summary of a test suite");
  }

  /** A file that was written on another machine has come along with its summary. */
  private static @Nullable String moved(@Nullable String path, Path summary, TestResult test) {
    if (path == null || new File(path).exists()) {
      return path;
    }
    File folder =
        new File(
            summary.toAbsolutePath().toFile().getParent(), requireNonNullElse(test.module, ""));
    File here = new File(folder, path.replaceFirst(".*[/\\\\]", ""));
    return here.exists() ? here.getPath() : path;
  }

  /** Says why results are missing. The build then has no verdict. */
  public void addGap(String reason) {
    gaps.add(reason);
  }

  /** Joins the modules of one shard, which is not to blame for lacking the others' tests. */
  public void keepTo(Shard shard) {
    whole.shard = shard.toString();
  }

  /** Writes the summary's files into the folder, and returns its text for the console. */
  public String finish(Path folder) {
    String missing = whole.shard == null ? Shard.missingAmong(shards.values()) : "";
    if (!missing.isEmpty()) {
      gaps.add(0, missing);
    } else if (gaps.isEmpty()
        && whole.tests.stream().noneMatch(SuiteMerge::counts)
        && (whole.shard == null || shards.isEmpty())) {
      gaps.add("no test was searched");
    }
    whole.reason = gaps.isEmpty() ? null : String.join("; ", new LinkedHashSet<>(gaps));
    whole.addAll(List.of());
    List<String> idle =
        Stream.ofNullable(whole.baseline)
            .flatMap(List::stream)
            .filter(entry -> Baseline.testsOf(entry, whole.tests).isEmpty())
            .toList();
    if (!idle.isEmpty() && whole.shard == null) {
      whole.notes.add(
          "the baseline lists tests that did not run: "
              + Text.shorten(String.join("; ", idle), 400));
    }
    return SuiteFiles.show(whole, whole.tests, SuiteFiles.write(whole, folder));
  }

  /** A change that no test runs leaves nothing to search, and that is no fault of the build. */
  private static boolean counts(TestResult test) {
    return test.runs > 0 || test.isTrouble() || test.group() == TestResult.Group.UNCHANGED;
  }

  /** After {@link #finish}. Tests that the budget did not reach do not fail a build. */
  public Verdict verdict() {
    if (whole.verdict.equals(Verdict.FAIL.label())) {
      return Verdict.FAIL;
    }
    return whole.reason != null || whole.tests.stream().anyMatch(TestResult::isNewFailure)
        ? Verdict.INCONCLUSIVE
        : Verdict.PASS;
  }

  public String headline() {
    return whole.headline();
  }

  public String json() {
    return SuiteFiles.GSON.toJson(whole) + "\n";
  }
}
