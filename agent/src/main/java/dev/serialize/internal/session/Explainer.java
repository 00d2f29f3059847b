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
import dev.serialize.internal.report.Story;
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
  private final Stage stage;

  public Explainer(Stage stage) {
    this.stage = stage;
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
  static @Nullable String closeTrace(Trial trial) {
    Tracer tracer = trial.listener(Tracer.class);
    String warning = tracer == null ? null : tracer.close(trial.ending());
    if (warning != null) {
      trial.run().warnings.put(warning, warning);
    }
    return warning;
  }

  /** Describes the latest run, as fully as its listeners allow. */
  public Finding describe(Trial trial) {
    Finding finding = Finding.of(trial.ending(), trial.plan().seed());
    if (trial.listener(Journal.class) == null) {
      finding.text =
          FailureReport.of(trial.ending(), trial.run().scheduler.threads.all(), new Names());
      finding.output = stage.transcript();
    } else {
      tell(trial, "", finding);
    }
    return finding;
  }

  private Story tell(Trial trial, String remark, Finding finding) {
    String cut = closeTrace(trial);
    Journal journal = requireNonNull(trial.listener(Journal.class));
    Story story = new Story(trial.ending(), trial.run().scheduler.threads.all(), journal);
    finding.text =
        FailureReport.of(story, remark)
            + (cut == null ? "" : "\nWarning: " + Text.plain(cut) + "\n");
    finding.output = stage.transcript();
    finding.preemptions = (int) Math.min(Integer.MAX_VALUE, journal.preemptions());
    return story;
  }

  /** The schedule of an explained run, or null if it was too long to keep. */
  public @Nullable Schedule schedule(Trial trial, List<String> command) {
    Recorder recorder = requireNonNull(trial.listener(Recorder.class));
    Ending.Kind kind = trial.ending().kind();
    return !recorder.isComplete()
        ? null
        : new Schedule(
            stage.settings.ofRun(trial.plan().seed()),
            command,
            kind == null ? "" : kind.label(),
            recorder.segments());
  }

  /**
   * Shrinks an explained run that has just failed, and leaves its files.
   *
   * @param stem the path of the files, without their endings
   */
  public Finding file(Trial failed, List<String> command, Path stem) {
    return file(failed, command, stem, unused -> {});
  }

  /**
   * As above, but hands the finding over before shrinking and improves it in place afterwards. A
   * schedule that is tried meanwhile may hang the JVM, which must not lose the failure.
   */
  Finding file(Trial failed, List<String> command, Path stem, Consumer<Finding> early) {
    Finding finding = Finding.of(failed.ending(), failed.plan().seed());
    Story story = tell(failed, "", finding);
    Schedule schedule = save(failed, command, stem, finding);
    writePage(story, "", command, stem, finding);
    early.accept(finding);
    Trial shrunk =
        schedule == null ? null : new Shrinking(stage, failed).simplify(schedule.segments());
    if (shrunk != null) {
      String remark = "shrunk from " + story.size();
      writePage(tell(shrunk, remark, finding), remark, command, stem, finding);
      save(shrunk, command, stem, finding);
    }
    return finding;
  }

  private static void writePage(
      Story story, String remark, List<String> command, Path stem, Finding finding) {
    String title = stem.getFileName() + ": " + finding.kind;
    finding.report = stem + ".html";
    TextFiles.write(
        Path.of(finding.report),
        HtmlReport.of(story, title, remark, finding.output, new Sources(command)));
  }

  private @Nullable Schedule save(Trial trial, List<String> command, Path stem, Finding finding) {
    Schedule schedule = schedule(trial, command);
    if (schedule != null) {
      finding.schedule = stem + ".schedule";
      ScheduleFile.write(schedule, Path.of(finding.schedule));
    }
    return schedule;
  }
}
