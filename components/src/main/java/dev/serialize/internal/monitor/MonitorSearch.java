package dev.serialize.internal.monitor;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.embed.Bodies;
import dev.serialize.internal.embed.Copy;
import dev.serialize.internal.embed.Searches;
import dev.serialize.internal.model.Ending;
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
import dev.serialize.internal.schedule.ScheduleFile;
import dev.serialize.internal.session.Embedded;
import dev.serialize.internal.session.Explainer;
import dev.serialize.internal.session.LocalSearch;
import dev.serialize.internal.session.Plans;
import dev.serialize.internal.session.Stage;
import dev.serialize.internal.session.Subject;
import dev.serialize.internal.session.Trial;
import dev.serialize.internal.text.UsageException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Explores one monitor in this JVM, and leaves the files of its errors. The agent must be attached.
 */
public final class MonitorSearch implements Frontier.Walker {
  private static final long DEFAULT_NANOS = TimeUnit.SECONDS.toNanos(60);

  /** Errors beyond this many get no files of their own. */
  private static final int MAX_EXPLAINED = 5;

  /** Runs in which to look for other errors after the first, unless the user asks to keep going. */
  private static final int FURTHER_RUNS = 200;

  /** The monitor, as the search needs it. */
  interface Source {
    /** Called inside a run. */
    Blueprint<?> in(ClassLoader loader) throws ReflectiveOperationException, IOException;

    /** The Java arguments to which a target and a path are added for a replay. */
    List<String> command();

    /** A reason why what the last call threw is no error; empty if there is none. */
    default String excuse(Sighting sighting) {
      return "";
    }
  }

  /** Ends the command of a schedule, before the target and the path. */
  public static final String PATH = "--path";

  /** The operations that were called at all. */
  final Set<String> called = new HashSet<>();

  private final String name;
  private final Source source;
  private final int many;
  private final Searches searches;
  private final Settings settings;
  private final Summary summary = new Summary(new Tally());
  private final long start = System.nanoTime();
  private @Nullable Throwable thrown;

  /** The run that showed the first error, or 0. */
  private long firstError;

  // Of the run in progress.
  private Walk.Errand errand = new Walk.Errand(List.of(), "");
  private Usher usher = new Usher();
  private Sighting sighting = new Sighting();

  @SuppressWarnings("NullAway.Init") // Set before the first run.
  private Stage stage;

  MonitorSearch(String name, Source source, int many, Options given) {
    this.name = name;
    this.source = source;
    this.many = many;
    // The path is the schedule, and is as short as can be.
    searches =
        new Searches(
            given
                .withDefault(Option.RACES, "warn")
                .withDefault(Option.POINTS, "sync")
                .withDefault(Option.SEED, 1)
                .with(Option.SPURIOUS, false)
                .with(Option.STALL, "0")
                .with(Option.STEP_COST, "0")
                .with(Option.SHRINK, "0"));
    settings = searches.settings();
  }

  /**
   * Explores a monitor that the caller has described in Java. The factory is the caller's own
   * lambda.
   */
  public static Survey of(Blueprint<?> blueprint, Object factory, Options options) {
    Copy copy = new Copy(blueprint);
    Class<?> home = factory.getClass();
    Source source =
        new Source() {
          @Override
          public Blueprint<?> in(ClassLoader loader) throws ClassNotFoundException, IOException {
            return (Blueprint<?>) requireNonNull(copy.in(loader));
          }

          @Override
          public List<String> command() {
            return List.of();
          }
        };
    String name = Bodies.nameFor(factory);
    Survey survey =
        new MonitorSearch(name, source, blueprint.many, options).conduct(home.getClassLoader());
    SummaryJson.write(survey.summary(), options);
    return survey;
  }

  static Walk.Errand errandOf(List<String> command) {
    int at = command.indexOf(PATH);
    if (at < 0 || at + 1 == command.size()) {
      throw new UsageException("this schedule is not one of the monitor explorer's");
    }
    List<Turn> path = command.subList(at + 2, command.size()).stream().map(Turn::parse).toList();
    return new Walk.Errand(path, command.get(at + 1));
  }

  Survey conduct(ClassLoader loader) {
    Subject.Test subject = classes -> () -> Walk.take(source.in(classes), usher, errand, sighting);
    Schedule schedule = searches.schedule();
    return Embedded.onStage(
        settings,
        loader,
        subject,
        given -> {
          stage = given;
          return schedule == null ? explore() : replay(schedule);
        },
        finding -> {
          Summary stuck = new Summary(new Tally());
          stuck.tally.add(finding);
          return new Survey(name, new StateGraph(), List.of(), stuck, null);
        });
  }

  private Survey replay(Schedule schedule) {
    errand = errandOf(schedule.command());
    LocalSearch.Outcome outcome = LocalSearch.replay(stage, schedule);
    return new Survey(name, new StateGraph(), List.of(), outcome.summary(), outcome.thrown());
  }

  private Survey explore() {
    Frontier frontier = new Frontier(this, many);
    List<Frontier.Lead> leads = frontier.search();
    called.addAll(frontier.called);
    summary.cutShort = frontier.cutShort;
    List<Frontier.Lead> errors = leads.stream().filter(lead -> lead.breach().isError()).toList();
    if (!errors.isEmpty()) {
      summary.tally.findings.clear();
    }
    for (int i = 0; i < Math.min(errors.size(), MAX_EXPLAINED); i++) {
      explain(errors.get(i), i + 1);
    }
    leads.stream()
        .map(Frontier.Lead::breach)
        .filter(breach -> !breach.isError())
        .forEach(breach -> summary.tally.warn(breach.message()));
    stage.addWarnings(summary.tally);
    summary.seconds = (System.nanoTime() - start) / 1e9;
    Survey survey =
        new Survey(
            name,
            frontier.graph,
            leads.stream().map(Frontier.Lead::breach).toList(),
            summary,
            thrown);
    summary.complete =
        summary.cutShort.isEmpty()
            && summary.verdict() == Verdict.PASS
            && !summary.tally.hasWarning(Tally.RACE)
            && !summary.tally.hasWarning("size");
    summary.details.put(
        "coverage",
        survey.size()
            + String.format(Locale.ROOT, " in %.1f s", summary.seconds)
            + "\n  This assumes that the abstraction hides nothing that matters, and that more than "
            + frontier.sleepers
            + " waiters\n  in one place behave like "
            + frontier.sleepers
            + ".");
    summary
        .tally
        .findings
        .values()
        .forEach(finding -> GraphDrawing.addToReport(survey, finding.report));
    return survey;
  }

  private Trial run(Walk.Errand next, boolean explained) {
    errand = next;
    Trial trial =
        stage.run(
            () -> {
              usher = new Usher();
              sighting = new Sighting();
              return Plans.of(
                  settings,
                  settings.options.number(Option.SEED),
                  Rules.Mode.EXACT,
                  usher,
                  explained);
            });
    if (sighting.misuse != null) {
      throw sighting.misuse;
    }
    if (sighting.observing) {
      throw new UsageException(
          "the abstraction or a requirement did not return: " + trial.ending().message());
    }
    return trial;
  }

  @Override
  public Sighting walk(Walk.Errand next) {
    Trial trial = run(next, false);
    summary.tally.runs++;
    stage.addWarnings(trial, summary.tally);
    if (sighting.oversize != 0) {
      summary.tally.warn(
          "size",
          "numbers above "
              + FieldDigest.MAX_SIZE
              + " count as one, so if "
              + sighting.oversize
              + " is a size of the monitor it was never reached; use a small one");
    }
    Ending ending = trial.ending();
    if (ending.kind() != null) {
      // The run itself has failed, by a race, an endless loop or a thread of the monitor's own.
      List<String> story = new ArrayList<>(sighting.story);
      sighting.path.stream()
          .skip(story.size())
          .forEach(
              turn ->
                  story.add(
                      turn.operation().isEmpty()
                          ? "thread " + turn.thread() + " goes on"
                          : "a thread calls " + turn.operation()));
      String key = (sighting.state == null ? "" : "dormancy probe ") + ending.signature();
      sighting.breaches.add(
          new Breach(ending.kind(), true, ending.kind().label(), key, ending.message(), story));
    } else if (!trial.passed()) {
      Finding finding = new Explainer(stage).describe(trial);
      summary.tally.add(finding);
    }
    String excuse = sighting.thrown == null ? "" : source.excuse(sighting);
    if (!excuse.isEmpty()) {
      sighting.breaches.set(0, sighting.breaches.get(0).asWarning(excuse));
    }
    if (firstError == 0 && sighting.breaches.stream().anyMatch(Breach::isError)) {
      firstError = summary.tally.runs;
    }
    return sighting;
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
    if (options.has(Option.RUNS) && summary.tally.runs >= options.number(Option.RUNS)) {
      return "the limit on runs was reached with states left to explore";
    }
    long nanos =
        options.has(Option.TIME)
            ? options.nanos(Option.TIME)
            : options.has(Option.RUNS) ? Long.MAX_VALUE : DEFAULT_NANOS;
    return System.nanoTime() - start < nanos
        ? ""
        : "the limit on time was reached with states left to explore";
  }

  /** Takes the path again, watched and with the breach as the run's failure. */
  private void explain(Frontier.Lead lead, int number) {
    Breach breach = lead.breach();
    Trial trial = run(new Walk.Errand(lead.path(), breach.key()), true);
    Finding finding;
    if (trial.ending().verdict() == Verdict.FAIL) {
      thrown = number == 1 ? trial.ending().thrown() : thrown;
      List<String> command = new ArrayList<>(source.command());
      command.addAll(List.of(PATH, breach.key()));
      lead.path().forEach(turn -> command.add(turn.word()));
      String stem = name.replaceAll("[^\\w.-]+", "_").replaceFirst("_$", "");
      Path files =
          settings
              .options
              .path(Option.OUT)
              .resolve(stem.substring(Math.max(0, stem.length() - 100)) + "-monitor-" + number);
      Explainer explainer = new Explainer(stage);
      Schedule schedule = explainer.schedule(trial, command);
      finding = explainer.file(trial, command, files);
      finding.steps = schedule == null ? "" : ScheduleFile.format(schedule);
    } else {
      finding =
          Finding.of(
              Ending.failure(breach.kind(), breach.message(), breach.key(), List.of()),
              trial.plan().seed());
      finding.repeats = false;
    }
    summary.tally.add(finding);
  }
}
