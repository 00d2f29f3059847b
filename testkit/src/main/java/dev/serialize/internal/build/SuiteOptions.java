package dev.serialize.internal.build;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.embed.Searches;
import dev.serialize.internal.options.Durations;
import dev.serialize.internal.options.Option;
import dev.serialize.internal.options.Shard;
import dev.serialize.internal.suite.Baseline;
import dev.serialize.internal.suite.SuiteFiles;
import dev.serialize.internal.text.Text;
import dev.serialize.internal.text.TextFiles;
import dev.serialize.internal.text.UsageException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import org.jspecify.annotations.Nullable;

/**
 * The properties that make a suite a gate.
 *
 * @param shard null unless the tests are split
 * @param baseline null if there is none
 * @param entries those of the baseline, unless it is being written
 * @param since the commit whose changes are to be searched, or the empty string
 * @param changed the files that have changed since then
 */
public record SuiteOptions(
    @Nullable Shard shard,
    @Nullable Path baseline,
    boolean writesBaseline,
    List<String> entries,
    String since,
    List<String> changed) {
  public static final String BUDGET = Searches.PREFIX + "budget";
  public static final String SHARE = Searches.PREFIX + "share";
  public static final String CLASSES = Searches.PREFIX + "classes";
  public static final String BASELINE = Searches.PREFIX + "baseline";
  public static final String WRITE_BASELINE = Searches.PREFIX + "write-baseline";
  public static final String SINCE = Searches.PREFIX + "since";

  /** In a JVM that a plugin has started: its goal or task. */
  public static final String PLUGIN = Searches.PREFIX + "plugin";

  /** Where a budget is needed and none is given. */
  public static final String DEFAULT_BUDGET = "10m";

  public static final String DEFAULT_SHARE = "20s";

  public static final SuiteOptions NONE =
      new SuiteOptions(null, null, false, List.of(), "", List.of());

  /** Throws if a value is bad. Paths begin at the folder. */
  public static SuiteOptions of(Properties properties, Path folder) {
    String shard = properties.getProperty(Searches.PREFIX + Option.SHARD.key, "");
    String since = properties.getProperty(SINCE, "");
    String writes = properties.getProperty(WRITE_BASELINE, "false");
    if (!List.of("true", "false", "").contains(writes)) {
      throw new UsageException(
          WRITE_BASELINE + " must be true or false, not '" + Text.plain(writes) + "'");
    }
    Durations.parse(properties.getProperty(SHARE, "").replaceFirst("^$", "0"), SHARE);
    boolean isWritten = writes.equals("true");
    Repository repository = new Repository(folder);
    String named = properties.getProperty(BASELINE, "");
    Path file =
        named.isEmpty()
            ? repository.nearest(Baseline.FILE)
            : named.equals("off") ? null : folder.resolve(named);
    if (isWritten && file == null) {
      file = folder.resolve(Baseline.FILE);
    }
    if (isWritten) {
      TextFiles.checkWritable(requireNonNull(file), false);
    }
    List<String> entries =
        file == null || isWritten && !Files.exists(file) ? List.of() : Baseline.read(file);
    return new SuiteOptions(
        shard.isEmpty() ? null : Shard.parse(shard),
        file,
        isWritten,
        isWritten ? List.of() : entries,
        since,
        since.isEmpty() ? List.of() : repository.changedSince(since));
  }

  /** Both are decided by a test's first runs, which only a search with a budget makes apart. */
  public boolean needsBudget() {
    return writesBaseline || !since.isEmpty();
  }

  public List<String> changedSources() {
    return changed.stream().filter(Repository::isSource).toList();
  }

  /** What the summary says of them. */
  public SuiteFiles.Context context() {
    List<String> notes = new ArrayList<>();
    if (!since.isEmpty()) {
      List<String> others = changed.stream().filter(file -> !Repository.isSource(file)).toList();
      notes.add(
          "since "
              + since
              + ", "
              + Text.count(changedSources().size(), "source file")
              + " changed"
              + (others.isEmpty()
                  ? ""
                  : ". No test was chosen for the other changed files: "
                      + Text.shorten(String.join(", ", others), 200)));
    }
    if (writesBaseline) {
      notes.add("the known failures are now in " + baseline);
    }
    return new SuiteFiles.Context(
        shard == null ? null : shard.toString(),
        baseline == null || writesBaseline ? null : entries,
        writesBaseline ? baseline : null,
        notes);
  }
}
