package dev.serialize.internal.campaign;

import dev.serialize.internal.options.Option;
import dev.serialize.internal.options.Options;
import dev.serialize.internal.result.Finding;
import dev.serialize.internal.result.Summary;
import dev.serialize.internal.result.Tally;
import dev.serialize.internal.search.Extent;
import dev.serialize.internal.search.Search;
import java.io.IOException;

/**
 * A systematic search. One worker keeps it and makes its runs, which is quickest. With more jobs,
 * or a JVM for each run, it is kept here and a {@link RunPool} makes them.
 */
final class Exploration {
  private final Campaign campaign;
  private final Options options;
  private final long maxRuns;

  private final Summary summary;

  private Extent extent = Extent.NONE;

  Exploration(Campaign campaign) {
    this.campaign = campaign;
    options = campaign.options;
    summary = campaign.summary;
    maxRuns = campaign.given.count();
  }

  void run() throws IOException, InterruptedException {

    int jobs = options.has(Option.JOBS) ? (int) options.number(Option.JOBS) : 1;
    boolean spoilt = false;
    if (jobs == 1 && !campaign.hasJvmPerRun()) {
      spoilt = inOneWorker();
    } else {
      here(jobs);
    }
    Finding leaked = spoilt ? null : campaign.confirm();
    if (spoilt || leaked != null) {
      campaign.isolate(
          leaked != null
              ? "a failure came only after other runs in the same JVM (" + leaked.message + ")"
              : Campaign.SPOILS_JVM);
      synchronized (campaign) {
        summary.tally.findings.clear();
        summary.tally.outcomes.clear();
      }
      here(jobs);
      campaign.confirm();
    }
    conclude();
  }

  /** Returns whether the search must begin again with a JVM for each run. */
  private boolean inOneWorker() throws IOException, InterruptedException {
    Worker worker = campaign.startWorker();
    try {
      while (goesOn()) {
        Reply reply =
            worker.ask(
                campaign.request(
                    Request.Job.EXPLORE,
                    options.number(Option.SEED),
                    maxRuns - summary.tally.runs));
        campaign.add(reply, "a run");
        extent = reply.extent;
        if (reply.spent || reply.spoilsJvm) {
          return reply.spoilsJvm && goesOn();
        }
      }
      return false;
    } finally {
      campaign.workers.dismiss(worker);
    }
  }

  private void here(int jobs) throws InterruptedException {
    Search search = new Search(options);
    extent = Extent.NONE;
    try (RunPool pool = new RunPool(campaign, jobs)) {
      while (goesOn()) {
        Reply reply =
            pool.take(
                search.next(),
                search.upcoming((int) Math.min(8L * jobs, maxRuns - summary.tally.runs)));
        campaign.add(reply, "a run");
        if (reply.execution == null) {
          break;
        }
        search.feed(reply.execution);
        extent = search.extent();
      }
    }
  }

  private boolean goesOn() {
    synchronized (campaign) {
      Tally tally = summary.tally;

      return !extent.exhausted()
          && campaign.isInTime()
          && tally.runs < maxRuns
          && (tally.findings.isEmpty() || options.flag(Option.KEEP_GOING));
    }
  }

  private void conclude() {
    synchronized (campaign) {
      campaign.noteTime();
      if (!extent.exhausted() && summary.tally.runs < maxRuns) {
        campaign.noteTimeUp();
      }
      Coverage.conclude(summary, campaign.settings, extent);
    }
  }
}
