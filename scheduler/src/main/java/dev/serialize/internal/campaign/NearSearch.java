package dev.serialize.internal.campaign;

import dev.serialize.internal.options.Option;
import dev.serialize.internal.result.Finding;
import dev.serialize.internal.result.Summary;
import dev.serialize.internal.result.Tally;
import dev.serialize.internal.schedule.Schedule;
import dev.serialize.internal.schedule.ScheduleFile;
import dev.serialize.internal.text.Text;
import java.io.IOException;

/** Looks for a stored failure in the runs near its schedule, which no longer leads to it. */
final class NearSearch {
  private static final long DEFAULT_RUNS = 1000;

  private final Campaign campaign;
  private final Schedule schedule;
  private final Tally tally;

  NearSearch(Campaign campaign, Schedule schedule) {
    this.campaign = campaign;
    this.schedule = schedule;
    tally = campaign.summary.tally;
  }

  void run() throws IOException, InterruptedException {
    search();
    synchronized (campaign) {
      if (tally.findings.values().stream().anyMatch(this::isSame)) {
        tally.findings.values().removeIf(finding -> !isSame(finding));
      }
    }
    Finding leaked = campaign.confirm();
    synchronized (campaign) {
      String effort = Text.count(tally.runs, "run");
      if (leaked != null) {
        campaign.summary.cutShort =
            "a failure came only after other runs in the same JVM (" + leaked.message + ")";
      } else if (tally.runs == 0) {
        campaign.summary.cutShort = Summary.TIME_UP + ", and no run had ended";
      } else if (tally.findings.isEmpty()) {
        campaign.summary.details.put(
            "coverage", "no longer fails, in " + effort + " near this schedule");
      }
      for (Finding finding : tally.findings.values()) {
        if (finding.isFailure()) {
          finding.text +=
              "\nThe stored schedule no longer leads to its failure. A search of "
                  + effort
                  + " near it found "
                  + (isSame(finding) ? "the same\nfailure again." : "this\nother failure.")
                  + " The schedule that is named below fits the program as it is now.\n";
        }
      }
    }
  }

  private void search() throws IOException, InterruptedException {
    long total =
        campaign.options.has(Option.RUNS) ? campaign.options.number(Option.RUNS) : DEFAULT_RUNS;
    String steps = ScheduleFile.format(schedule);
    Worker worker = null;
    while (tally.runs < total
        && campaign.isInTime()
        && tally.findings.values().stream()
            .allMatch(finding -> finding.isFailure() && !isSame(finding))) {
      worker = worker != null ? worker : campaign.startWorker();
      Request request =
          campaign.request(
              Request.Job.NEAR, tally.runs, campaign.hasJvmPerRun() ? 1 : total - tally.runs);
      request.steps = steps;
      Reply reply = worker.ask(request);
      campaign.add(reply, "a run");
      if (reply.spoilsJvm) {
        campaign.isolate(Campaign.SPOILS_JVM);
      }
      if (reply.spent || campaign.hasJvmPerRun()) {
        campaign.workers.dismiss(worker);
        worker = null;
      }
    }
    if (worker != null) {
      campaign.workers.dismiss(worker);
    }
  }

  private boolean isSame(Finding finding) {
    return finding.kind.equals(schedule.failure())
        && schedule.notes().mayBe(finding.plainSignature());
  }
}
