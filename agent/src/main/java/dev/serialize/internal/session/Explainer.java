package dev.serialize.internal.session;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.html.HtmlReport;
import dev.serialize.internal.html.Sources;
import dev.serialize.internal.journal.Inspector;
import dev.serialize.internal.journal.Journal;
import dev.serialize.internal.model.Ending;
import dev.serialize.internal.model.Listener;
import dev.serialize.internal.model.Names;
import dev.serialize.internal.model.Rules;
import dev.serialize.internal.options.Option;
import dev.serialize.internal.options.Settings;
import dev.serialize.internal.report.FailureReport;
import dev.serialize.internal.report.RunHistory;
import dev.serialize.internal.result.Finding;
import dev.serialize.internal.schedule.Recorder;
import dev.serialize.internal.schedule.Schedule;
import dev.serialize.internal.schedule.ScheduleFile;
import dev.serialize.internal.text.Text;
import dev.serialize.internal.text.TextFiles;
import dev.serialize.internal.trace.Tracer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Turns a run that did not pass into a finding, with its report and its files. */
public final class Explainer {
  private final Harness harness;

  public Explainer(Harness harness) {
    this.harness = harness;
  }

  /** What must watch a run for it to be explained in full. */
  static List<Listener> listeners(Settings settings, long seed, Rules rules) {
    List<Listener> listeners = watchers(settings, seed, true);
    listeners.add(new Recorder(rules));
    return listeners;
  }

  /** What must watch a run for its report and its trace. Details cost time at every access. */
  static List<Listener> watchers(Settings settings, long seed, boolean detailed) {
    Inspector inspector = new HeapInspector();
    List<Listener> listeners = new ArrayList<>();
    listeners.add(new Journal(inspector, detailed, detailed && settings.needsPlainAccesses()));
    if (settings.options.has(Option.TRACE)) {
      listeners.add(
          new Tracer(settings.options.path(Option.TRACE), settings.describe(seed), inspector));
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
    Finding finding = Finding.of(result.ending(), result.plan().seed());
    if (result.listener(Journal.class) == null) {
      finding.text =
          FailureReport.of(result.ending(), result.run().scheduler.threads.all(), new Names());
      finding.output = harness.transcript();
    } else {
      tell(result, "", finding);
    }
    return finding;
  }

  private RunHistory tell(RunResult result, String remark, Finding finding) {
    String cut = closeTrace(result);
    Journal journal = requireNonNull(result.listener(Journal.class));
    RunHistory history =
        new RunHistory(result.ending(), result.run().scheduler.threads.all(), journal);
    finding.text =
        FailureReport.of(history, remark)
            + (cut == null ? "" : "\nWarning: " + Text.plain(cut) + "\n");
    finding.output = harness.transcript();
    finding.preemptions = (int) Math.min(Integer.MAX_VALUE, journal.preemptions());
    return history;
  }

  /** The schedule of an explained run, or null if it was too long to keep. */
  public @Nullable Schedule schedule(RunResult result, List<String> command) {
    Recorder recorder = requireNonNull(result.listener(Recorder.class));
    Ending.Kind kind = result.ending().kind();
    return !recorder.isComplete()
        ? null
        : new Schedule(
            harness.settings.opening(result.plan().rules().opensJdk()).ofRun(result.plan().seed()),
            command,
            kind == null ? "" : kind.label(),
            recorder.segments());
  }

  /**
   * Shrinks an explained run that has just failed, and leaves its files.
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
    RunHistory history = tell(failed, "", finding);
    Schedule schedule = save(failed, command, stem, finding);
    writePage(history, "", command, stem, finding);
    early.accept(finding);
    RunResult shrunk =
        schedule == null ? null : new Shrinking(harness, failed).simplify(schedule.segments());
    if (shrunk != null) {
      String remark = "shrunk from " + history.size();
      writePage(tell(shrunk, remark, finding), remark, command, stem, finding);
      save(shrunk, command, stem, finding);
    }
    return finding;
  }

  private static void writePage(
      RunHistory history, String remark, List<String> command, Path stem, Finding finding) {
    String title = stem.getFileName() + ": " + finding.kind;
    finding.report = stem + ".html";
    TextFiles.write(
        Path.of(finding.report),
        HtmlReport.of(history, title, remark, finding.output, new Sources(command)));
  }

  private @Nullable Schedule save(
      RunResult result, List<String> command, Path stem, Finding finding) {
    Schedule schedule = schedule(result, command);
    if (schedule != null) {
      finding.schedule = stem + ".schedule";
      ScheduleFile.write(schedule, Path.of(finding.schedule));
    }
    return schedule;
  }
}
