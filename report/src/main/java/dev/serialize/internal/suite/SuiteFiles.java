package dev.serialize.internal.suite;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonParseException;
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

/** Writes the summary of a build, to which each of its test JVMs adds. */
public final class SuiteFiles {
  private static final String JSON = "summary.json";
  private static final String PAGE = "summary.html";
  private static final Gson GSON =
      new GsonBuilder().setPrettyPrinting().disableHtmlEscaping().create();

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

  /** Adds results to the files, and returns the summary for the console. */
  public String add(List<TestResult> results) {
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
        summary.addAll(results);
        TextFiles.write(folder.resolve(JSON), GSON.toJson(summary) + "\n");
        TextFiles.write(folder.resolve(PAGE), SuitePage.of(summary, folder));
      }
      return summary.text(results)
          + "serialize: see "
          + Text.plain(folder.resolve(PAGE).toAbsolutePath().toString());
    } catch (IOException | UsageException e) {
      return summary.text(results)
          + "serialize: cannot write the summary to "
          + Text.plain(folder + ": " + e);
    }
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
    } catch (IOException | UsageException | JsonParseException notOfThisBuild) {
      // It is replaced.
    }
    SuiteSummary empty = new SuiteSummary();
    empty.build = build;
    empty.startMillis = jvmStart.toEpochMilli();
    return empty;
  }
}
