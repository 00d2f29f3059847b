package dev.serialize.internal.suite;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonParseException;
import com.google.gson.Strictness;
import dev.serialize.internal.text.Text;
import dev.serialize.internal.text.TextFiles;
import dev.serialize.internal.text.UsageException;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Writes the summary of a build, to which each of its test JVMs adds. */
public final class SuiteFiles {
  public static final String JSON = "summary.json";
  private static final String SARIF = "summary.sarif";
  private static final String PAGE = "summary.html";
  static final Gson GSON =
      new GsonBuilder()
          .setStrictness(Strictness.STRICT)
          .setPrettyPrinting()
          .disableHtmlEscaping()
          .create();

  private final Path folder;
  private final String build;
  private final Instant jvmStart;
  private final Instant since;

  /**
   * Names the files.
   *
   * @param build files of another build are replaced. What follows a slash in it names a phase,
   *     such as the integration tests, which adds to the files and has a budget of its own
   * @param since and so are files that were written before this time
   */
  public SuiteFiles(Path folder, String build, Instant jvmStart, Instant since) {
    this.folder = folder;
    this.build = build;
    this.jvmStart = jvmStart;
    this.since = since;
  }

  /**
   * What holds for all the results of a JVM.
   *
   * @param shard null unless the tests are split
   * @param baseline the entries that are in force; null if there is no baseline
   * @param newBaseline the file to which the known failures are to be written, or null
   */
  public record Context(
      @Nullable String shard,
      @Nullable List<String> baseline,
      @Nullable Path newBaseline,
      List<String> notes) {}

  /** Adds results to the files, and returns the summary for the console. */
  public String add(List<TestResult> results, Context context) {
    SuiteSummary summary = new SuiteSummary();
    summary.addAll(results);
    try {
      Files.createDirectories(folder);
      try (FileChannel channel =
          FileChannel.open(
              folder.resolve(".summary.lock"),
              StandardOpenOption.CREATE,
              StandardOpenOption.WRITE)) {
        // Closing the channel releases it.
        channel.lock();
        summary = read();
        summary.shard = context.shard;
        summary.baseline = context.baseline;
        summary.notes.addAll(context.notes);
        summary.addAll(results);
        if (context.newBaseline != null) {
          Baseline.update(context.newBaseline, results);
        }
        return show(summary, results, write(summary, folder));
      }
    } catch (IOException | UsageException e) {
      return show(summary, results, "cannot write the summary to " + folder + ": " + e);
    }
  }

  /** Removes the summary from a folder, if it has one. */
  public static void delete(Path folder) {
    for (String name : List.of(JSON, SARIF, PAGE)) {
      try {
        Files.deleteIfExists(folder.resolve(name));
      } catch (IOException e) {
        throw UsageException.of("delete", folder.resolve(name), e);
      }
    }
  }

  /** Returns a line that says where to look. */
  static String write(SuiteSummary summary, Path folder) {
    TextFiles.write(folder.resolve(JSON), GSON.toJson(summary) + "\n");
    TextFiles.write(folder.resolve(SARIF), GSON.toJson(PullRequests.sarif(summary.tests)) + "\n");
    TextFiles.write(folder.resolve(PAGE), SuitePage.of(summary, folder));
    return "see " + folder.resolve(PAGE).toAbsolutePath();
  }

  /** The text for the console, with the annotations of these results if GitHub reads it. */
  static String show(SuiteSummary summary, List<TestResult> results, String lastLine) {
    String text = summary.text(results) + "serialize: " + Text.plain(lastLine);
    return PullRequests.isOnGitHub()
        ? String.join(
            "\n",
            "",
            PullRequests.annotations(results) + PullRequests.STOP_COMMANDS,
            text,
            PullRequests.RESUME_COMMANDS)
        : text;
  }

  /** The classes of which this build has results so far. */
  public Set<String> classes() {
    return read().tests.stream().map(test -> test.className).collect(Collectors.toSet());
  }

  /** For how long the build has been running tests. */
  public Duration age() {
    return Duration.between(Instant.ofEpochMilli(read().startMillis), Instant.now());
  }

  private static String withoutPhase(String build) {
    return build.replaceFirst("/.*", "");
  }

  private SuiteSummary read() {
    Path file = folder.resolve(JSON);
    try {
      if (Files.getLastModifiedTime(file).toInstant().isAfter(since)) {
        SuiteSummary known = GSON.fromJson(TextFiles.read(file), SuiteSummary.class);
        if (known != null
            && known.version == SuiteSummary.VERSION
            && known.build != null
            && withoutPhase(build).equals(withoutPhase(known.build))
            && known.isWhole()) {
          known.startMillis =
              build.equals(known.build) ? known.startMillis : jvmStart.toEpochMilli();
          known.build = build;
          return known;
        }
      }
    } catch (IOException
        | UsageException
        | JsonParseException
        | NumberFormatException notOfThisBuild) {
      // It is replaced.
    }
    SuiteSummary empty = new SuiteSummary();
    empty.build = build;
    empty.startMillis = jvmStart.toEpochMilli();
    return empty;
  }
}
