package dev.serialize.internal.session;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.html.HtmlReport;
import dev.serialize.internal.html.Sources;
import dev.serialize.internal.journal.Journal;
import dev.serialize.internal.model.FailureKind;
import dev.serialize.internal.model.Listener;
import dev.serialize.internal.model.Names;
import dev.serialize.internal.model.Pace;
import dev.serialize.internal.model.Rules;
import dev.serialize.internal.options.Option;
import dev.serialize.internal.options.Options;
import dev.serialize.internal.options.Settings;
import dev.serialize.internal.report.FailureReport;
import dev.serialize.internal.report.OrderCauses;
import dev.serialize.internal.report.RunHistory;
import dev.serialize.internal.report.WindowCauses;
import dev.serialize.internal.result.Finding;
import dev.serialize.internal.runtime.HeapInspector;
import dev.serialize.internal.schedule.Recorder;
import dev.serialize.internal.schedule.Replay;
import dev.serialize.internal.schedule.Schedule;
import dev.serialize.internal.schedule.ScheduleFile;
import dev.serialize.internal.schedule.Segment;
import dev.serialize.internal.strategy.RoundRobin;
import dev.serialize.internal.text.Text;
import dev.serialize.internal.text.TextFiles;
import dev.serialize.internal.text.UsageException;
import dev.serialize.internal.trace.Tracer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/** Turns a run that did not pass into a finding, with its report and its files. */
public final class Explainer {
  /** Of a long run, the page shows the calls of so many last steps. */
  private static final int STEPS_WITH_STACKS = 4000;

  /** Beyond so many steps, to edit a schedule turn by turn takes too many runs to begin with. */
  private static final int LONG_RUN = 2000;

  private final Harness harness;

  /** Where the files of the failure that is being filed have gone, without their endings. */
  private @Nullable Path claimed;

  public Explainer(Harness harness) {
    this.harness = harness;
  }

  /** What must watch a run for it to be explained in full. */
  static List<Listener> listeners(
      Settings settings, long seed, Rules rules, LongPredicate wantsStacks) {
    List<Listener> listeners = watchers(settings, seed, journal(settings, wantsStacks));
    listeners.add(new Recorder(rules));
    return listeners;
  }

  /** The journal for a full report. It costs time at every access. */
  static Journal journal(Settings settings, LongPredicate wantsStacks) {
    return new Journal(new HeapInspector(), settings.needsPlainAccesses(), wantsStacks);
  }

  /** What must watch a run for its report and its trace. */
  static List<Listener> watchers(Settings settings, long seed, Journal journal) {
    List<Listener> listeners = new ArrayList<>(List.of(journal));
    if (settings.options.has(Option.TRACE)) {
      listeners.add(
          new Tracer(
              settings.options.path(Option.TRACE), settings.describe(seed), new HeapInspector()));
    }
    return listeners;
  }

  /** Ends the trace of a run, if it has one. Returns any warning that this adds to the run. */
  static @Nullable String closeTrace(RunResult result) {
    Tracer tracer = result.listener(Tracer.class);
    String warning = tracer == null ? null : tracer.close(result.ending());
    if (warning != null) {
      result.run().warnings.put(warning, warning);
    }
    return warning;
  }

  /** Describes the latest run, as fully as its listeners allow. */
  public Finding describe(RunResult result) {
    return describe(result, null);
  }

  /** As above, for a run that has followed a schedule, which may know its cause. */
  Finding describe(RunResult result, @Nullable Schedule followed) {
    Finding finding = Finding.of(result.ending(), result.plan().seed());
    if (result.listener(Journal.class) == null) {
      finding.text =
          FailureReport.of(result.ending(), result.run().scheduler.threads.all(), new Names());
      finding.output = harness.transcript();
      finding.heldUp = result.run().scheduler.delays.spent();
      finding.delay = result.run().scheduler.delays.longest();
    } else {
      RunHistory history = history(result);
      if (followed != null && followed.endsIn(result.ending())) {
        history.recall(followed.notes());
      }
      tell(result, history, "", finding);
    }
    return finding;
  }

  static RunHistory history(RunResult result) {
    return new RunHistory(
        result.ending(),
        result.run().scheduler.threads.all(),
        requireNonNull(result.listener(Journal.class)));
  }

  private void tell(RunResult result, RunHistory history, String remark, Finding finding) {
    String cut = closeTrace(result);
    finding.cause = history.cause == null ? "" : history.cause.title();
    finding.hints = history.cause == null ? List.of() : history.cause.hints();
    finding.hasWindow = history.cause != null && WindowCauses.isOne(history.cause);
    if (history.cause != null) {
      finding.blame(history.cause.evidence().stream().map(event -> Finding.place(event.place)));
    }
    finding.text =
        FailureReport.of(history, remark)
            + (cut == null ? "" : "\nWarning: " + Text.plain(cut) + "\n");
    finding.output = harness.transcript();
    finding.stale = result.ending().stale() != null;
    finding.heldUp = result.run().scheduler.delays.spent();
    finding.delay = result.run().scheduler.delays.longest();
    finding.preemptions = (int) Math.min(Integer.MAX_VALUE, history.journal.preemptions());
  }

  /** The schedule of an explained run, or null if it was too long to keep. */
  public @Nullable Schedule schedule(RunResult result, List<String> command) {
    Recorder recorder = requireNonNull(result.listener(Recorder.class));
    FailureKind kind = result.ending().kind();
    long seed = result.plan().seed();
    Options options = harness.settings.like(seed, result.plan().rules()).ofRun(seed);
    if (result.plan().rules().timing().pace() != Pace.Kind.FIXED
        && !result.run().scheduler.pace.hasChanged()) {
      options = options.with(Option.STEP_COST, Settings.USUAL_COST);
    }
    options = result.run().hasUsedChance() ? options : options.without(Option.SALT);
    options =
        result.run().hasUsedModelledNetwork()
            ? options.with(Option.NETWORK, Settings.MODEL)
            : options.without(Option.NETWORK);
    return !recorder.isComplete()
        ? null
        : new Schedule(
            result.run().hasReadStale() ? options : options.without(Option.MEMORY),
            command,
            kind == null ? "" : kind.label(),
            recorder.segments());
  }

  /**
   * Shrinks an explained run that has just failed, looks for its cause, and leaves its files.
   *
   * @param stem the path of the files, without their endings
   */
  public Finding file(RunResult failed, List<String> command, Path stem) {
    return file(failed, command, stem, unused -> {});
  }

  /**
   * As above, but hands the finding over before shrinking and improves it in place afterwards. A
   * schedule that is tried meanwhile may hang the JVM, which must not lose the failure.
   */
  Finding file(RunResult failed, List<String> command, Path stem, Consumer<Finding> early) {
    Finding finding = Finding.of(failed.ending(), failed.plan().seed());
    claimed = null;
    RunHistory first = history(failed);
    Schedule schedule = save(failed, first, "", command, stem, finding);
    early.accept(finding);
    Reruns reruns = new Reruns(harness, failed);
    if (schedule != null && reruns.left() > 0) {
      improve(finding, failed, first, schedule, reruns, command, stem);
    }
    long nanos = harness.settings.options.nanos(Option.SHRINK);
    if (nanos > 0
        && Investigation.isNeeded(first)
        && reruns.wasShortOfTime()
        && (finding.cause.isEmpty() || finding.cause.equals(OrderCauses.NOT_KNOWN))) {
      finding.longerShrink = Math.max(1, TimeUnit.NANOSECONDS.toMinutes(8 * nanos)) + "m";
      finding.text += "\nThe time ran out before a cause was found. The option shrink sets it.\n";
    }
    return finding;
  }

  private void improve(
      Finding finding,
      RunResult failed,
      RunHistory first,
      Schedule schedule,
      Reruns reruns,
      List<String> command,
      Path stem) {
    boolean isLong = first.journal.steps() > LONG_RUN && first.journal.preemptions() > 2;
    List<Segment> simplest =
        reruns.shrink(isLong ? reruns.forceSuspects(schedule.segments()) : schedule.segments());
    boolean isShrunk = simplest != schedule.segments();
    RunHistory history =
        isShrunk && Investigation.isNeeded(first)
            ? reruns.watch(() -> Replay.strict(simplest, new RoundRobin()), step -> true)
            : first;
    Investigation.Result found =
        history != null
                && Investigation.isNeeded(history)
                && history.ending.signature().equals(first.ending.signature())
            ? new Investigation(reruns, simplest, history).run()
            : null;
    if (!isShrunk && found == null) {
      return;
    }
    long lastSteps = (history == null ? first : history).journal.steps() - STEPS_WITH_STACKS;
    RunResult shown =
        reruns.show(found == null ? simplest : found.segments(), step -> step > lastSteps);
    if (shown != null) {
      if (!failed.ending().faults().isEmpty()) {
        // Shrinking may have removed faults that the first message names.
        finding.message = shown.ending().message();
      }
      RunHistory told = history(shown);
      if (found != null) {
        told.adopt(found.cause(), found.source());
        finding.windowMethod = found.method();
      }
      save(shown, told, isShrunk ? "shrunk from " + first.size() : "", command, stem, finding);
    } else if (harness.settings.options.has(Option.TRACE)) {
      Optional.ofNullable(reruns.show(schedule.segments(), step -> false))
          .ifPresent(Explainer::closeTrace);
    }
  }

  /** A file that cannot be written costs the finding only that file. */
  private @Nullable Schedule save(
      RunResult result,
      RunHistory history,
      String remark,
      List<String> command,
      Path stem,
      Finding finding) {
    tell(result, history, remark, finding);
    Schedule schedule = schedule(result, command);
    try {
      if (schedule != null && claimed == null) {
        claimed = ScheduleFile.claim(schedule.with(history.notes()), stem);
        finding.schedule = claimed + ScheduleFile.ENDING;
      } else if (schedule != null) {
        ScheduleFile.write(schedule.with(history.notes()), Path.of(finding.schedule));
      }
      Path own = claimed == null ? stem : claimed;
      String title = own.getFileName() + ": " + finding.kind;
      TextFiles.write(
          Path.of(own + ".html"),
          HtmlReport.of(
              history,
              title,
              remark,
              finding.output,
              new Sources(command),
              1_000_000 * harness.settings.options.number(Option.PAGE_SIZE)));
      finding.report = own + ".html";
    } catch (UsageException e) {
      finding.text += "\nWarning: " + e.getMessage() + "\n";
    }
    return schedule;
  }
}
