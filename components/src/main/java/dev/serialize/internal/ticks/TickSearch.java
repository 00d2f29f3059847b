package dev.serialize.internal.ticks;

import dev.serialize.api.Ticks;
import dev.serialize.internal.drive.SequencePlayer;
import dev.serialize.internal.embed.Bodies;
import dev.serialize.internal.embed.Copy;
import dev.serialize.internal.embed.PerLoader;
import dev.serialize.internal.embed.SearchResult;
import dev.serialize.internal.embed.Searches;
import dev.serialize.internal.model.Ending;
import dev.serialize.internal.model.Verdict;
import dev.serialize.internal.options.Option;
import dev.serialize.internal.options.Options;
import dev.serialize.internal.options.Settings;
import dev.serialize.internal.result.Finding;
import dev.serialize.internal.result.Summary;
import dev.serialize.internal.session.Subject;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Runs one sequence under all its schedules. The agent must be attached. */
public final class TickSearch {
  /** Schedules of one sequence, unless the user sets a limit. */
  public static final int DEFAULT_RUNS = 20_000;

  /** Further schedules in which to look for what a data race does. */
  private static final int RACE_RUNS = 2000;

  /** The result of a search, with the log of its failure or else of its last run. */
  public record Played(SearchResult searchResult, SequenceLog log) {}

  private final ClassLoader loader;
  private final PerLoader<Ticks.Sequence> source;
  private final String name;
  private final List<String> command;
  private final Map<String, SequenceLog> failed = new HashMap<>();
  private SequenceLog latest = new SequenceLog();

  /**
   * Prepares the search.
   *
   * @param name for the files of a failure
   * @param command the Java arguments that play the sequence; empty if there are none
   */
  public TickSearch(
      ClassLoader loader, PerLoader<Ticks.Sequence> source, String name, List<String> command) {
    this.loader = loader;
    this.source = source;
    this.name = name;
    this.command = command;
  }

  /** Searches a sequence that the caller has written in Java. */
  public static final class Provider implements SequencePlayer {
    public Provider() {}

    @Override
    public SearchResult search(Options options, Object sequence) {
      Copy<Ticks.Sequence> source = new Copy<>((Ticks.Sequence) sequence);
      String name = Bodies.nameFor(sequence) + "-ticks";
      return new TickSearch(sequence.getClass().getClassLoader(), source, name, List.of())
          .conduct(options)
          .searchResult();
    }
  }

  public Played conduct(Options given) {
    Options options =
        given
            .withDefault(Option.STRATEGY, "reach")
            .withDefault(Option.SHRINK, "500ms")
            .with(Option.STALL, "0")
            .with(Option.STEP_COST, "0");
    if (!options.has(Option.TIME) && Settings.isSearch(options.text(Option.STRATEGY))) {
      options = options.withDefault(Option.RUNS, DEFAULT_RUNS);
    }
    SearchResult searchResult = search(options);
    Summary first = searchResult.summary();
    if (first.verdict() == Verdict.PASS
        && first.tally.hasRace()
        && !options.has(Option.POINTS)
        && !options.has(Option.REPLAY)) {
      // With a race, orders of plain accesses and stale reads are behaviours of their own.
      Options finest =
          options.after(first.seconds).with(Option.POINTS, "all").with(Option.RUNS, RACE_RUNS);
      SearchResult finer = search(finest);
      if (finer.summary().verdict() == Verdict.PASS && !options.has(Option.MEMORY)) {
        // Sampling, since a systematic search would spend its runs on the last few reads.
        SearchResult weak =
            search(
                finest
                    .after(finer.summary().seconds)
                    .with(Option.MEMORY, "weak")
                    .with(Option.STRATEGY, "auto")
                    .withDefault(Option.SEED, 1));
        first.tally.runs +=
            (weak.summary().verdict() == Verdict.FAIL ? finer : weak).summary().tally.runs;
        finer = weak.summary().verdict() == Verdict.FAIL ? weak : finer;
      }
      Summary second = finer.summary();
      long runs = first.tally.runs + second.tally.runs;
      second.tally.addWarnings(first.tally);
      // If they are too many, the first result stands, which says that it is not complete.
      searchResult = second.tally.findings.isEmpty() && !second.complete ? searchResult : finer;
      searchResult.summary().tally.runs = runs;
      searchResult.summary().timeUp = second.timeUp;
    }
    keepLog();
    List<Finding> findings = searchResult.summary().tally.sortedFindings();
    return new Played(
        searchResult,
        findings.isEmpty()
            ? latest
            : failed.getOrDefault(
                findings.get(0).message.replaceFirst(Ending.AFTER_STALE_READ + ".*", ""),
                new SequenceLog()));
  }

  private SearchResult search(Options options) {
    Subject.Test subject =
        classes ->
            () -> {
              keepLog();
              latest = new SequenceLog();
              Timeline.play(source.in(classes), latest);
            };

    return new Searches(options.withDefault(Option.MEMORY, "sc"))
        .replayedBy(command)
        .conduct(loader, subject, name, () -> false, line -> {}, Bodies::replayLines);
  }

  /** Shrinking makes further runs, so the one that is reported is found by its message. */
  private void keepLog() {
    if (latest.failure != null) {
      failed.put(latest.failure.message(), latest);
    }
  }
}
