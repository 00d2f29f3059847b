package dev.serialize.internal.session;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.model.Ending;
import dev.serialize.internal.model.Listener;
import dev.serialize.internal.model.Rules;
import dev.serialize.internal.options.Settings;
import dev.serialize.internal.report.FailureReport;
import dev.serialize.internal.report.Finding;
import dev.serialize.internal.report.Names;
import dev.serialize.internal.schedule.Recorder;
import dev.serialize.internal.schedule.Schedule;
import dev.serialize.internal.schedule.ScheduleFile;
import dev.serialize.internal.text.TextFiles;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Turns a run that did not pass into a finding, with its report and its files. */
public final class Explainer {
  private final Stage stage;

  public Explainer(Stage stage) {
    this.stage = stage;
  }

  /** What must watch a run for it to be explained in full. */
  static List<Listener> listeners(Settings settings, Rules rules) {
    return List.of(new Recorder(rules));
  }

  /** Describes the latest run, as fully as its listeners allow. */
  public Finding describe(Trial trial) {
    Finding finding = Finding.of(trial.ending(), trial.plan().seed());
    finding.text =
        FailureReport.of(trial.ending(), trial.run().scheduler.threads.all(), new Names());
    finding.output = stage.transcript();
    Recorder recorder = trial.listener(Recorder.class);
    if (recorder != null) {
      finding.preemptions = recorder.preemptions();
    }
    return finding;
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
   * Leaves the files of an explained run that has just failed.
   *
   * @param stem the path of the files, without their endings
   */
  public Finding file(Trial failed, List<String> command, Path stem) {
    Finding finding = describe(failed);
    Schedule schedule = schedule(failed, command);
    if (schedule != null) {
      finding.schedule = stem + ".schedule";
      ScheduleFile.write(schedule, Path.of(finding.schedule));
    }
    finding.report = stem + ".txt";
    TextFiles.write(Path.of(finding.report), finding.text);
    return finding;
  }
}
