package dev.serialize.internal.launcher;

import dev.serialize.internal.options.Option;
import dev.serialize.internal.options.Options;
import dev.serialize.internal.options.Settings;
import dev.serialize.internal.result.Coverage;
import dev.serialize.internal.result.Finding;
import dev.serialize.internal.result.Summary;
import dev.serialize.internal.result.Tally;
import dev.serialize.internal.search.Search;
import dev.serialize.internal.session.Protocol;
import java.io.IOException;

/**
 * A systematic search. One worker keeps it and makes its runs, which is quickest. With more jobs,
 * or a JVM for each run, it is kept here and a {@link RunPool} makes them.
 */
final class Exploration {
  private final Campaign campaign;
  private final Options options;
  private final long maxRuns;
  private final long timeLimit;
  private final Summary summary;
  private long begun = -1;
  private boolean exhausted;
  private String gap = "";

  Exploration(Campaign campaign) {
    this.campaign = campaign;
    options = campaign.options;
    summary = campaign.summary;
    maxRuns = options.has(Option.RUNS) ? options.number(Option.RUNS) : Long.MAX_VALUE;
    timeLimit = options.has(Option.TIME) ? options.nanos(Option.TIME) : Long.MAX_VALUE;
  }

  void run() throws IOException, InterruptedException {
    boolean jvmPerRun = options.is(Option.ISOLATION, "jvm");
    int jobs = options.has(Option.JOBS) ? (int) options.number(Option.JOBS) : 1;
    boolean spoilt = false;
    if (jobs == 1 && !jvmPerRun) {
      spoilt = inOneWorker();
    } else {
      here(jobs, jvmPerRun);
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
      here(jobs, true);
      campaign.confirm();
    }
    conclude();
  }

  /** Returns whether the search must begin again with a JVM for each run. */
  private boolean inOneWorker() throws IOException, InterruptedException {
    WorkerProcess worker = campaign.workers.start();
    try {
      begin(worker);
      while (goesOn()) {
        Protocol.Request request = new Protocol.Request();
        request.ask = Protocol.Ask.EXPLORE;
        request.seed = options.number(Option.SEED);
        request.count = maxRuns - summary.tally.runs;
        request.nanos = Campaign.SLICE_NANOS;
        Protocol.Reply reply = worker.ask(request);
        campaign.add(reply.tally);
        exhausted = reply.exhausted;
        gap = reply.gap;
        if (reply.spent || reply.spoilsJvm) {
          return reply.spoilsJvm && goesOn();
        }
      }
      return false;
    } finally {
      campaign.workers.dismiss(worker);
    }
  }

  private void here(int jobs, boolean jvmPerRun) throws InterruptedException {
    Search search = new Search(options);
    exhausted = false;
    try (RunPool pool = new RunPool(campaign, jobs, jvmPerRun, this::begin)) {
      while (goesOn()) {
        Protocol.Reply reply =
            pool.take(
                search.next(),
                search.upcoming((int) Math.min(8L * jobs, maxRuns - summary.tally.runs)));
        campaign.add(reply.tally);
        if (reply.execution == null) {
          break;
        }
        search.feed(reply.execution);
        exhausted = search.isExhausted();
        gap = search.gap();
      }
    }
  }

  private void begin(WorkerProcess worker) {
    synchronized (campaign) {
      if (begun < 0) {
        begun = campaign.elapsed();
        campaign.announce(worker);
      }
    }
  }

  private boolean goesOn() {
    synchronized (campaign) {
      Tally tally = summary.tally;
      boolean inTime = begun < 0 || campaign.elapsed() - begun < timeLimit;
      return !exhausted
          && inTime
          && tally.runs < maxRuns
          && (tally.findings.isEmpty() || options.flag(Option.KEEP_GOING));
    }
  }

  private void conclude() {
    synchronized (campaign) {
      summary.seconds = campaign.elapsed() / 1e9;
      Coverage.conclude(summary, new Settings(options), exhausted, gap);
    }
  }
}
