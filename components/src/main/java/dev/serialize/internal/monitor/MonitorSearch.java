package dev.serialize.internal.monitor;

import dev.serialize.internal.campaign.Campaign;
import dev.serialize.internal.embed.Bodies;
import dev.serialize.internal.embed.Copy;
import dev.serialize.internal.embed.PerLoader;
import dev.serialize.internal.embed.Searches;
import dev.serialize.internal.model.Ending;
import dev.serialize.internal.model.Gap;
import dev.serialize.internal.model.Limit;
import dev.serialize.internal.model.Rules;
import dev.serialize.internal.model.Verdict;
import dev.serialize.internal.options.Option;
import dev.serialize.internal.options.Options;
import dev.serialize.internal.options.Settings;
import dev.serialize.internal.report.SummaryJson;
import dev.serialize.internal.result.Finding;
import dev.serialize.internal.result.Summary;
import dev.serialize.internal.result.Tally;
import dev.serialize.internal.schedule.Schedule;
import dev.serialize.internal.session.Embedded;
import dev.serialize.internal.session.Explainer;
import dev.serialize.internal.session.Harness;
import dev.serialize.internal.session.LocalSearch;
import dev.serialize.internal.session.Plans;
import dev.serialize.internal.session.RunResult;
import dev.serialize.internal.session.Subject;
import dev.serialize.internal.subject.ReplayArguments;
import dev.serialize.internal.text.UsageException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Explores one monitor in this JVM, and leaves the files of its errors. The agent must be attached.
 */
public final class MonitorSearch implements StateSearch.PathRunner {
  private static final long DEFAULT_NANOS = TimeUnit.SECONDS.toNanos(60);

  /** Errors beyond this many get no files of their own. */
  private static final int MAX_EXPLAINED = 5;

  /** Runs in which to look for other errors after the first, unless the user asks to keep going. */
  private static final int FURTHER_RUNS = 200;

  /** Ends the command of a schedule, before the target and the path. */
  public static final String PATH = "--path";

  /** The operations that were called at all. */
  final Set<String> called = new HashSet<>();

  /** Whether any call has waited. */
  boolean sawWaiter;

  ReplayArguments command = ReplayArguments.NONE;

  /** Gives a reason why what the last call threw is no error; empty if there is none. */
  Function<PathResult, String> excuses = pathResult -> "";

  private final String name;
  private final PerLoader<MonitorSpec<?>> source;
  private final int many;
  private final boolean interrupts;
  private final Searches searches;
  private final Settings settings;
  private final Summary summary = new Summary(new Tally());
  private final Limit limit;
  private @Nullable Throwable thrown;

  /** The run that showed the first error, or 0. */
  private long firstError;

  // Of the run in progress.
  private PathDriver.Goal goal = new PathDriver.Goal(List.of(), "");
  private TurnStrategy strategy = new TurnStrategy();
  private PathResult pathResult = new PathResult();

  @SuppressWarnings("NullAway.Init") // Set before the first run.
  private Harness harness;

  MonitorSearch(String name, PerLoader<MonitorSpec<?>> source, MonitorSpec<?> spec, Options given) {
    this.name = name;
    this.source = source;
    many = spec.many;
    interrupts = spec.interrupts;
    // The path is the schedule, and is as short as can be.
    searches =
        new Searches(
            given
                .withDefault(Option.RACES, "warn")
                .withDefault(Option.POINTS, "sync")
                .withDefault(Option.JDK, "closed")
                .withDefault(Option.SEED, 1)
                .with(Option.SPURIOUS, false)
                .with(Option.STALL, "0")
                .with(Option.STEP_COST, "0")
                .with(Option.SHRINK, "0"));
    settings = searches.settings();
    limit = settings.options.limit(DEFAULT_NANOS);
  }

  /**
   * Explores a monitor that the caller has described in Java. The factory is the caller's own
   * lambda.
   */
  public static ExplorerResult of(MonitorSpec<?> spec, Object factory, Options options) {
    spec.check();
    ExplorerResult explored =
        new MonitorSearch(Bodies.nameFor(factory), new Copy<>(spec), spec, options)
            .conduct(factory.getClass().getClassLoader());
    SummaryJson.write(explored.summary(), options);
    return explored;
  }

  static PathDriver.Goal goalOf(List<String> command) {
    int at = command.indexOf(PATH);
    if (at < 0 || at + 1 == command.size()) {
      throw new UsageException("this schedule is not one of the monitor explorer's");
    }
    List<Turn> path = command.subList(at + 2, command.size()).stream().map(Turn::parse).toList();
    return new PathDriver.Goal(path, command.get(at + 1));
  }

  ExplorerResult conduct(ClassLoader loader) {
    Subject.Test subject =
        classes -> () -> PathDriver.take(source.in(classes), strategy, goal, pathResult);
    Schedule schedule = searches.schedule();
    return Embedded.withHarness(
        settings,
        loader,
        subject,
        given -> {
          harness = given;
          return schedule == null ? explore() : replay(schedule);
        },
        finding ->
            new ExplorerResult(
                name, new StateGraph(), List.of(), Searches.stuckAt(finding, new Tally()), null));
  }

  private ExplorerResult replay(Schedule schedule) {
    goal = goalOf(schedule.command());
    LocalSearch.Outcome outcome = LocalSearch.follow(harness, schedule);
    return new ExplorerResult(
        name, new StateGraph(), List.of(), outcome.summary(), outcome.thrown());
  }

  private ExplorerResult explore() {
    StateSearch states = new StateSearch(this, many, interrupts);
    List<StateSearch.Counterexample> examples = states.search();
    called.addAll(states.called);
    summary.cutShort = states.cutShort;
    List<StateSearch.Counterexample> errors =
        examples.stream().filter(example -> example.violation().isError()).toList();
    if (!errors.isEmpty()) {
      summary.tally.findings.clear();
    }
    if (settings.options.has(Option.TIME)) {
      long left = limit.nanosLeft();
      harness.deadline.set(left + Campaign.CONFIRM_NANOS);
      if (left <= 0 && summary.timeUp.isEmpty() && !summary.cutShort.isEmpty()) {
        summary.timeUp = Summary.TIME_UP;
      }
    }
    for (int i = 0; i < Math.min(errors.size(), MAX_EXPLAINED); i++) {
      explain(errors.get(i), i + 1);
    }
    examples.stream()
        .map(StateSearch.Counterexample::violation)
        .filter(violation -> !violation.isError())
        .forEach(violation -> summary.tally.warn(violation.message()));
    harness.addWarnings(summary.tally);
    summary.seconds = limit.nanosSpent() / 1e9;
    ExplorerResult explored =
        new ExplorerResult(
            name,
            states.graph,
            examples.stream().map(StateSearch.Counterexample::violation).toList(),
            summary,
            thrown);
    if (summary.tally.hasRace()) {
      summary.gaps.add(Gap.RACE);
    }
    summary.complete = summary.verdict() == Verdict.PASS && summary.gaps.isEmpty();
    summary.details.put(
        "coverage",
        explored.size()
            + String.format(Locale.ROOT, " in %.1f s", summary.seconds)
            + "\n  This assumes that the abstraction hides nothing that matters, and that more than "
            + states.sleepers
            + " waiters\n  in one place behave like "
            + states.sleepers
            + ".");
    summary
        .tally
        .findings
        .values()
        .forEach(finding -> GraphDrawing.addToReport(explored, finding.report));
    return explored;
  }

  private RunResult run(PathDriver.Goal next, boolean explained) {
    goal = next;
    RunResult result =
        harness.run(
            () -> {
              strategy = new TurnStrategy();
              pathResult = new PathResult();
              return Plans.of(
                  settings,
                  settings.options.number(Option.SEED),
                  Rules.Mode.EXACT,
                  strategy,
                  explained);
            });
    if (pathResult.misuse != null) {
      throw pathResult.misuse;
    }
    if (result.wasCut()) {
      summary.timeUp = result.ending().message();
    } else if (pathResult.observing) {
      throw new UsageException(
          "the abstraction or a requirement did not return: " + result.ending().message());
    }
    return result;
  }

  @Override
  public PathResult walk(PathDriver.Goal next) {
    RunResult result = run(next, false);
    summary.tally.runs++;
    sawWaiter |= !pathResult.sleepers.isEmpty();
    harness.addWarnings(result, summary.tally);
    if (pathResult.oversize != 0) {
      summary.gaps.add(Gap.LARGE_NUMBERS);
      summary.tally.warn(
          "size",
          "numbers above "
              + FieldDigest.MAX_SIZE
              + " count as one, so if "
              + pathResult.oversize
              + " is a size of the monitor it was never reached; use a small one");
    }
    Ending ending = result.ending();
    if (ending.kind() != null) {
      // The run itself has failed, by a race, an endless loop or a thread of the monitor's own.
      List<String> story = new ArrayList<>(pathResult.story);
      pathResult.path.stream()
          .skip(story.size())
          .forEach(
              turn ->
                  story.add(
                      turn.operation().isEmpty() || turn.interrupts()
                          ? "thread "
                              + turn.thread()
                              + (turn.interrupts() ? " is interrupted" : " goes on")
                          : "a thread calls " + turn.operation()));
      String key = (pathResult.state == null ? "" : "dormancy probe ") + ending.signature();
      pathResult.violations.add(
          new PathViolation(
              ending.kind(), true, ending.kind().label(), key, ending.message(), story));
    } else if (!result.passed()) {
      Finding finding = new Explainer(harness).describe(result);
      summary.tally.add(finding);
    }
    String excuse = pathResult.thrown == null ? "" : excuses.apply(pathResult);
    if (!excuse.isEmpty()) {
      pathResult.violations.set(0, pathResult.violations.get(0).asWarning(excuse));
    }
    if (firstError == 0 && pathResult.violations.stream().anyMatch(PathViolation::isError)) {
      firstError = summary.tally.runs;
    }
    return pathResult;
  }

  @Override
  public String limit() {
    Options options = settings.options;
    if (!summary.tally.findings.isEmpty()) {
      return summary.reason();
    }
    if (firstError > 0
        && summary.tally.runs - firstError >= FURTHER_RUNS
        && !options.flag(Option.KEEP_GOING)) {
      return "the search stopped "
          + FURTHER_RUNS
          + " runs after the first error; keep-going looks for all";
    }
    if (limit.allows(summary.tally.runs)) {
      return "";
    }
    return "the limit on "
        + (summary.tally.runs >= limit.count() ? "runs" : "time")
        + " was reached with states left to explore";
  }

  /** Takes the path again, watched and with the violation as the run's failure. */
  private void explain(StateSearch.Counterexample example, int number) {
    PathViolation violation = example.violation();
    RunResult result = run(new PathDriver.Goal(example.path(), violation.key()), true);
    Finding finding;
    if (result.ending().verdict() == Verdict.FAIL) {
      thrown = number == 1 ? result.ending().thrown() : thrown;
      List<String> words = new ArrayList<>(List.of(PATH, violation.key()));
      example.path().forEach(turn -> words.add(turn.word()));
      finding = command.file(harness, result, words, name, "-monitor-" + number);
    } else {
      finding =
          Finding.of(
              Ending.failure(violation.kind(), violation.message(), violation.key(), List.of()),
              result.plan().seed());
      finding.repeats = result.wasCut();
    }
    summary.tally.add(finding);
  }
}
