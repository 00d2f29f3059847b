package dev.serialize.internal.build;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.embed.Searches;
import dev.serialize.internal.model.Verdict;
import dev.serialize.internal.options.Durations;
import dev.serialize.internal.options.Option;
import dev.serialize.internal.options.Options;
import dev.serialize.internal.suite.PullRequests;
import dev.serialize.internal.suite.SuiteFiles;
import dev.serialize.internal.suite.SuiteMerge;
import dev.serialize.internal.text.Text;
import dev.serialize.internal.text.TextFiles;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Gives the modules of a build one budget and one summary. A plugin names the modules, starts the
 * test JVM of each with the properties from here, and then asks for the verdict.
 */
public final class WholeBuild {
  private final Map<String, String> properties = new HashMap<>();
  private final Consumer<String> console;
  private final Path out;
  private final long budget;
  private final SuiteMerge merge = new SuiteMerge();

  /** For each module that has not begun: how many test classes it has. */
  private final Map<String, Long> waiting = new HashMap<>();

  private final List<String> begun = new ArrayList<>();

  /** Only the modules' tests count, since a build may compile between them. */
  private long nanosSpent;

  /** When each module began that has not ended. */
  private final Map<String, Long> running = new HashMap<>();

  /**
   * Throws if a property is bad.
   *
   * @param given the user's properties, of which those of our prefix count
   * @param root the build's folder, and {@code target} the one for what it makes
   * @param command the plugin's goal or task
   */
  public WholeBuild(
      Map<String, String> given, Path root, Path target, String command, Consumer<String> console) {
    this.console = console;
    properties.put(SuiteOptions.CLASSES, "*");
    properties.put(key(Option.JOBS), String.valueOf(Runtime.getRuntime().availableProcessors()));
    if (given.getOrDefault(SuiteOptions.BUDGET, "").isEmpty()) {
      properties.put(SuiteOptions.BUDGET, SuiteOptions.DEFAULT_BUDGET);
      properties.put(SuiteOptions.SHARE, SuiteOptions.DEFAULT_SHARE);
    }
    given.forEach(
        (name, value) -> {
          if (name.startsWith(Searches.PREFIX) && !value.isEmpty()) {
            properties.put(name, value);
          }
        });
    properties.put(SuiteOptions.PLUGIN, command);
    Properties all = new Properties();
    all.putAll(properties);
    Options options = Searches.optionsIn(all).with(Option.JOBS, all.getProperty(key(Option.JOBS)));
    budget = Durations.parse(all.getProperty(SuiteOptions.BUDGET), SuiteOptions.BUDGET);
    SuiteOptions suite = SuiteOptions.of(all, root);
    properties.put(SuiteOptions.BASELINE, Objects.toString(suite.baseline(), "off"));
    if (suite.shard() != null) {
      merge.keepTo(suite.shard());
    }
    if (options.has(Option.REPLAY)) {
      properties.put(key(Option.REPLAY), root.resolve(options.path(Option.REPLAY)).toString());
    }
    out = (options.has(Option.OUT) ? root : target).resolve(options.path(Option.OUT));
    TextFiles.checkWritable(out, true);
    // An earlier build's summary must not pass for this one's.
    SuiteFiles.delete(out);
  }

  private static String key(Option option) {
    return Searches.PREFIX + option.key;
  }

  /** Must come for all modules before the first one begins. The name is also that of a folder. */
  public void expect(String module, long testClasses) {
    waiting.put(module, Math.max(1, testClasses));
  }

  /** The system properties of its test JVM. What a module leaves of its time goes to the others. */
  public Map<String, String> begin(String module) {
    waiting.putIfAbsent(module, 1L);
    double all = waiting.values().stream().mapToDouble(Long::doubleValue).sum();
    double share = requireNonNull(waiting.remove(module)) / all;
    SuiteFiles.delete(out.resolve(module));
    if (begun.isEmpty() && PullRequests.isOnGitHub()) {
      console.accept(PullRequests.STOP_COMMANDS);
    }
    begun.add(module);
    running.put(module, System.nanoTime());
    Map<String, String> own = new HashMap<>(properties);
    own.put(key(Option.OUT), out.resolve(module).toString());
    own.put(SuiteOptions.BUDGET, Math.round(share * Math.max(0, budget - nanosSpent) / 1e6) + "ms");
    return own;
  }

  /** Takes why its test JVM has not come to its end, or null. */
  public void end(String module, @Nullable String mishap) {
    nanosSpent += System.nanoTime() - requireNonNull(running.remove(module));
    if (mishap != null) {
      merge.addGap("the tests of " + module + " broke off: " + Text.shorten(mishap, 300));
    }
  }

  /** Shows the summary, and returns why the build must fail; or null. */
  public @Nullable String finish() {
    if (!begun.isEmpty() && PullRequests.isOnGitHub()) {
      console.accept(PullRequests.RESUME_COMMANDS);
    }
    for (String module : begun) {
      if (running.containsKey(module)) {
        end(module, "see the build's log");
      }
      Path file = out.resolve(module).resolve(SuiteFiles.JSON);
      if (Files.exists(file)) {
        merge.add(file, module);
      }
    }
    console.accept(merge.finish(out));
    return merge.verdict() == Verdict.PASS ? null : "Serialize: " + merge.headline();
  }
}
