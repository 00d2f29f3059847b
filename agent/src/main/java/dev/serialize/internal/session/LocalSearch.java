package dev.serialize.internal.session;

import dev.serialize.internal.model.Verdict;
import dev.serialize.internal.options.Option;
import dev.serialize.internal.options.Options;
import dev.serialize.internal.result.Coverage;
import dev.serialize.internal.result.Finding;
import dev.serialize.internal.result.Summary;
import dev.serialize.internal.result.Tally;
import dev.serialize.internal.schedule.Replay;
import dev.serialize.internal.schedule.Schedule;
import dev.serialize.internal.schedule.ScheduleFile;
import dev.serialize.internal.schedule.Segment;
import dev.serialize.internal.search.Search;
import dev.serialize.internal.text.Text;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** A whole search on one stage: what the launcher's commands do, without their workers. */
public final class LocalSearch {
  private static final long DEFAULT_RUNS = 1000;
  private static final long DEFAULT_NANOS = TimeUnit.SECONDS.toNanos(30);

  public final Summary summary = new Summary(new Tally());

  /** What the reported failure threw, if it was an exception. */
  public @Nullable Throwable thrown;

  private final Stage stage;
  private final Options options;
  private final Tally tally = summary.tally;
  private final Tallier tallier;
  private final BooleanSupplier abandoned;
  private final long start = System.nanoTime();
  private final long maxRuns;
  private final long timeLimit;

  private LocalSearch(Stage stage, BooleanSupplier abandoned) {
    this.stage = stage;
    this.abandoned = abandoned;
    options = stage.settings.options;
    tallier = new Tallier(stage);
    boolean open = options.has(Option.TIME) || stage.settings.searches;
    maxRuns =
        options.has(Option.RUNS)
            ? options.number(Option.RUNS)
            : open ? Long.MAX_VALUE : DEFAULT_RUNS;
    timeLimit =
        options.has(Option.TIME)
            ? options.nanos(Option.TIME)
            : open || options.has(Option.RUNS) ? Long.MAX_VALUE : DEFAULT_NANOS;
  }

  /**
   * Samples, explores or replays, as the stage's options say. They must have a seed.
   *
   * @param schedule the one to replay, or null
   * @param name begins the names of a failure's files
   * @param command what a schedule file is to hold as its command
   * @param abandoned asked between runs whether to stop
   */
  public static LocalSearch conduct(
      Stage stage,
      @Nullable Schedule schedule,
      String name,
      List<String> command,
      BooleanSupplier abandoned) {
    LocalSearch search = new LocalSearch(stage, abandoned);
    if (schedule != null) {
      search.replay(schedule);
    } else {
      if (stage.settings.searches) {
        search.explore();
      } else {
        search.sample();
      }
      search.explain(name, command);
    }
    stage.addWarnings(search.tally);
    search.summary.seconds = (System.nanoTime() - search.start) / 1e9;
    return search;
  }

  private boolean goesOn() {
    boolean inTime = tally.runs == 0 || System.nanoTime() - start < timeLimit;
    return inTime
        && tally.runs < maxRuns
        && (tally.findings.isEmpty() || options.flag(Option.KEEP_GOING))
        && !abandoned.getAsBoolean();
  }

  private void sample() {
    long first = options.number(Option.SEED);
    while (goesOn()) {
      tallier.sample(first + tally.runs, tally);
    }
    if (tally.findings.isEmpty() && options.has(Option.RUNS) && tally.runs < maxRuns) {
      summary.cutShort = "stopped after " + tally.runs + " of " + Text.count(maxRuns, "run");
    }
  }

  private void explore() {
    Search search = new Search(options);
    while (!search.isExhausted() && goesOn()) {
      search.feed(tallier.follow(search.next(), tally));
    }
    stage.addWarnings(tally);
    summary.seconds = (System.nanoTime() - start) / 1e9;
    Coverage.conclude(summary, stage.settings, search.isExhausted(), search.gap());
  }

  private void replay(Schedule schedule) {
    Trial trial =
        stage.run(
            () ->
                Plans.replay(
                    stage.settings, options.number(Option.SEED), schedule.segments(), true));
    Explainer.closeTrace(trial);
    tally.runs = 1;
    tally.addOutcome(stage.output(), 1, trial.plan().seed());
    String unfinished = ((Replay) trial.plan().strategy()).unfinished();
    if (!trial.passed()) {
      Finding finding = new Explainer(stage).describe(trial);
      finding.schedule = options.text(Option.REPLAY);
      finding.steps = ScheduleFile.format(schedule);
      tally.add(finding);
      thrown = trial.ending().thrown();
    } else if (unfinished != null) {
      summary.cutShort = unfinished;
    }
  }

  /** Runs the first failure again, watched, and leaves its files. */
  private void explain(String name, List<String> command) {
    Finding finding =
        tally.sortedFindings().stream().filter(Finding::isFailure).findFirst().orElse(null);
    if (finding == null) {
      return;
    }
    List<Segment> steps =
        finding.steps.isEmpty()
            ? null
            : ScheduleFile.parse(finding.steps, "the schedule").segments();
    Trial trial =
        stage.run(
            () ->
                steps == null
                    ? Plans.sample(stage.settings, finding.seed, true)
                    : Plans.replay(stage.settings, finding.seed, steps, true));
    finding.repeats = trial.ending().verdict() == Verdict.FAIL;
    if (finding.repeats) {
      thrown = trial.ending().thrown();
      Path stem =
          options
              .path(Option.OUT)
              .resolve(name + (steps == null ? "-seed-" + finding.seed : "-explored"));
      Finding explained = new Explainer(stage).file(trial, command, stem);
      explained.count = finding.count;
      explained.steps = finding.steps;
      tally.findings.put(finding.signature, explained);
    }
  }
}
