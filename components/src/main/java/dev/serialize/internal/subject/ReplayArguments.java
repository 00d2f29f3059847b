package dev.serialize.internal.subject;

import dev.serialize.internal.options.Option;
import dev.serialize.internal.result.Finding;
import dev.serialize.internal.schedule.Schedule;
import dev.serialize.internal.schedule.ScheduleFile;
import dev.serialize.internal.session.Explainer;
import dev.serialize.internal.session.Harness;
import dev.serialize.internal.session.RunResult;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** The Java arguments that make the subject again. Those of one failure are added to them. */
public interface ReplayArguments {
  /** For a subject that is described in Java, and so replays only from there. */
  ReplayArguments NONE = out -> List.of();

  /** Takes the folder in which to keep what a replay needs. */
  List<String> keptIn(Path out);

  /** Writes the report and the schedule of a failed run, under the subject's name and a suffix. */
  default Finding file(
      Harness harness, RunResult failed, List<String> more, String name, String suffix) {
    Path out = harness.settings.options.path(Option.OUT);
    List<String> command = Stream.concat(keptIn(out).stream(), more.stream()).toList();
    Explainer explainer = new Explainer(harness);
    Schedule schedule = explainer.schedule(failed, command);
    Finding finding = explainer.file(failed, command, out.resolve(SubjectText.stem(name) + suffix));
    finding.steps = schedule == null ? "" : ScheduleFile.format(schedule);
    return finding;
  }
}
