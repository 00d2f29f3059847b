package dev.serialize.internal.embed;

import dev.serialize.internal.guide.Learnt;
import dev.serialize.internal.model.Ending;
import dev.serialize.internal.model.Limit;
import dev.serialize.internal.model.Rng;
import dev.serialize.internal.options.Option;
import dev.serialize.internal.options.Options;
import dev.serialize.internal.options.Settings;
import dev.serialize.internal.report.SummaryJson;
import dev.serialize.internal.result.Finding;
import dev.serialize.internal.result.Summary;
import dev.serialize.internal.result.Tally;
import dev.serialize.internal.schedule.Schedule;
import dev.serialize.internal.schedule.ScheduleFile;
import dev.serialize.internal.session.Deadline;
import dev.serialize.internal.session.Embedded;
import dev.serialize.internal.session.Harness;
import dev.serialize.internal.session.LocalSearch;
import dev.serialize.internal.session.Subject;
import dev.serialize.internal.text.UsageException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The one way from a test to a search in its JVM. The agent must be attached. */
public final class Searches {
  /** Begins the names of the system properties that override options. */
  public static final String PREFIX = "serialize.";

  /** Properties of that prefix which are no options. */
  private static final Set<String> OTHER_PROPERTIES =
      Set.of(
          "classes budget share jobs shard since baseline write-baseline timing only plugin debug root version"
              .split(" ", 0));

  private static final Set<Option> NEED_WORKERS =
      EnumSet.of(Option.JOBS, Option.SHARD, Option.STATE);

  private final Settings settings;
  private final @Nullable Schedule schedule;
  private List<String> command = List.of();
  private Limit end = Limit.NONE;
  private long usualNanos;
  private Set<String> confirmed = new HashSet<>();
  private Predicate<String> excused = name -> false;
  private @Nullable Learnt learnt;
  private @Nullable Learnt earlier;

  /** Completes the options by the system properties, a schedule's options and the defaults. */
  public Searches(Options given) {
    this(given, properties());
  }

  private Searches(Options given, Options overriding) {
    Options options = given.overriddenBy(overriding);
    for (Option option : NEED_WORKERS) {
      if (options.has(option)) {
        throw new UsageException("option '" + option.key + "' does not apply inside a test");
      }
    }
    if (options.is(Option.ISOLATION, "jvm") || options.is(Option.STRATEGY, "interactive")) {
      throw new UsageException("isolation=jvm and strategy=interactive need the launcher");
    }
    schedule = options.has(Option.REPLAY) ? ScheduleFile.read(options.path(Option.REPLAY)) : null;
    if (schedule != null) {
      options = options.without(Option.STRATEGY).overriddenBy(schedule.options());
    }

    long seed = Settings.isSearch(options.text(Option.STRATEGY)) ? 1 : Rng.drawSeed();
    settings =
        new Settings(
            options.withDefault(Option.OUT, defaultFolder()).withDefault(Option.SEED, seed));
  }

  /** Takes options that are complete, whatever the properties say. */
  public static Searches exactly(Options options) {
    return new Searches(options, Options.NONE);
  }

  /** The same search with another value for one option, whatever the properties say. */
  public Searches with(Option option, Object value) {
    return exactly(settings.options.with(option, value))
        .endingAt(end)
        .expecting(usualNanos)
        .trusting(confirmed)
        .excusing(excused);
  }

  /** See {@link Harness#excuse}. */
  public Searches excusing(Predicate<String> names) {
    excused = names;
    return this;
  }

  /** Takes the set in which the searches of one test keep the failures that come at real speed. */
  public Searches trusting(Set<String> signatures) {
    confirmed = signatures;
    return this;
  }

  private <T> T withHarness(
      ClassLoader loader,
      Subject subject,
      Function<Harness, T> work,
      Function<Finding, T> ifStuck) {
    return Embedded.withHarness(
        settings,
        loader,
        subject,
        end,
        harness -> {
          harness.deadline.expect(usualNanos);
          harness.trust(confirmed);
          harness.excuse(excused);
          return work.apply(harness);
        },
        ifStuck);
  }

  /** Sets the moment at which all runs are cut short. */
  public Searches endingAt(Limit moment) {
    end = moment;
    return this;
  }

  /** Has this one search go on from what another has learnt, for as long as it learns more. */
  public Searches knowing(@Nullable Learnt known) {
    earlier = known;
    return this;
  }

  /** What the latest search has learnt; null unless it has sampled. */
  public @Nullable Learnt learnt() {
    return learnt;
  }

  /** Tells how long an earlier run has taken, by which one that hangs can be known. */
  public Searches expecting(long nanos) {
    usualNanos = nanos;
    return this;
  }

  /** Where files go unless an option says otherwise: below the build's own folder. */
  public static String defaultFolder() {
    String build =
        Files.isDirectory(Path.of("target"))
            ? "target/"
            : Files.isDirectory(Path.of("build")) ? "build/" : "";
    return build + Option.OUT.fallback;
  }

  /** The options that system properties set. */
  public static Options properties() {
    return optionsIn(System.getProperties());
  }

  /** Throws if a property of our prefix is unknown, or is an option with a bad value. */
  public static Options optionsIn(Properties properties) {
    Options options = Options.NONE;
    for (String name : properties.stringPropertyNames()) {
      String key = name.startsWith(PREFIX) ? name.substring(PREFIX.length()) : "";
      if (!key.isEmpty()
          && !OTHER_PROPERTIES.contains(key)
          && !properties.getProperty(name, "").isEmpty()) {
        options = options.with(Option.named(key), properties.getProperty(name));
      }
    }
    return options;
  }

  /** Sets the Java arguments with which the launcher can replay a failure. */
  public Searches replayedBy(List<String> javaArguments) {
    command = javaArguments;
    return this;
  }

  public @Nullable Schedule schedule() {
    return schedule;
  }

  public Settings settings() {
    return settings;
  }

  /** The summary of a search whose harness has got stuck in a run. */
  public static Summary stuckAt(Finding finding, Tally before) {
    Summary summary = new Summary(before);
    summary.tally.add(finding);
    summary.timeUp = Deadline.hasCut(finding) ? finding.message : "";
    return summary;
  }

  /** Makes runs of the caller's choosing, which leave no files. Empty if one gets stuck. */
  public <T> Optional<T> experiment(
      ClassLoader loader, Subject subject, Function<Harness, T> runs) {
    return withHarness(loader, subject, runs.andThen(Optional::of), stuck -> Optional.empty());
  }

  /** See {@link LocalSearch#show}. */
  public Ending show(ClassLoader loader, Subject subject, boolean fits) {
    return withHarness(
        loader,
        subject,
        harness -> LocalSearch.show(harness, schedule, fits),
        stuck -> Ending.inconclusive(stuck.message));
  }

  /** Makes the run of the first seed, and explains nothing. */
  public SearchResult runOnce(
      ClassLoader loader, Subject subject, Function<Finding, List<String>> replayLines) {
    return withHarness(
        loader,
        subject,
        harness -> {
          LocalSearch.Outcome outcome = LocalSearch.once(harness);
          return new SearchResult(outcome.summary(), outcome.thrown(), replayLines);
        },
        finding -> new SearchResult(stuckAt(finding, new Tally()), null, replayLines));
  }

  /**
   * Runs the subject as the options say.
   *
   * @param name for the files of a failure
   * @param abandoned asked between runs whether to stop
   * @param progress hears how far the search is
   */
  public SearchResult conduct(
      ClassLoader loader,
      Subject subject,
      String name,
      BooleanSupplier abandoned,
      Consumer<String> progress,
      Function<Finding, List<String>> replayLines) {
    String stem = name.replaceAll("[^\\w.-]+", "_");
    AtomicReference<LocalSearch> search = new AtomicReference<>();
    SearchResult searchResult =
        withHarness(
            loader,
            subject,
            harness -> {
              LocalSearch local =
                  new LocalSearch(
                      harness,
                      stem.substring(Math.max(0, stem.length() - 150)),
                      command,
                      abandoned);
              local.progress = progress;
              Optional.ofNullable(earlier).ifPresent(local::goOnFrom);
              search.set(local);
              LocalSearch.Outcome outcome = schedule != null ? local.replay(schedule) : local.run();
              learnt = local.learnt();
              return new SearchResult(outcome.summary(), outcome.thrown(), replayLines);
            },
            finding -> {
              Tally tally = new Tally();
              Optional.ofNullable(search.get()).ifPresent(local -> local.salvage(tally));
              return new SearchResult(stuckAt(finding, tally), null, replayLines);
            });
    writeJson(searchResult.summary());
    return searchResult;
  }

  /** A file that cannot be written must not hide the result. */
  public void writeJson(Summary summary) {
    try {
      SummaryJson.write(summary, settings.options);
    } catch (UsageException e) {
      summary.tally.warn(String.valueOf(e.getMessage()));
    }
  }
}
