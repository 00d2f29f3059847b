package dev.serialize.internal.session;

import dev.serialize.internal.campaign.Campaign;
import dev.serialize.internal.campaign.Worker;
import dev.serialize.internal.campaign.Workers;
import dev.serialize.internal.experiment.Nearby;
import dev.serialize.internal.guide.Learnt;
import dev.serialize.internal.model.Ending;
import dev.serialize.internal.model.Verdict;
import dev.serialize.internal.options.Option;
import dev.serialize.internal.options.Options;
import dev.serialize.internal.options.Settings;
import dev.serialize.internal.result.Finding;
import dev.serialize.internal.result.Summary;
import dev.serialize.internal.result.Tally;
import dev.serialize.internal.runtime.Plan;
import dev.serialize.internal.schedule.Replay;
import dev.serialize.internal.schedule.Schedule;
import dev.serialize.internal.schedule.ScheduleFile;
import java.io.IOException;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A campaign or a replay in the JVM of a test, which is its only worker. */
public final class LocalSearch implements Workers {
  /** The end of it, with what the reported failure threw if that was an exception. */
  public record Outcome(Summary summary, @Nullable Throwable thrown) {}

  /** Hears how far the search is. */
  public Consumer<String> progress = line -> {};

  private final Harness harness;
  private final LocalWorker worker;
  private final String name;
  private final List<String> command;
  private final BooleanSupplier abandoned;
  private final Campaign campaign;

  /**
   * Prepares a campaign.
   *
   * @param name begins the names of a failure's files
   * @param command what a schedule file is to hold as its command
   * @param abandoned asked between runs whether to stop
   */
  public LocalSearch(
      Harness harness, String name, List<String> command, BooleanSupplier abandoned) {
    this.harness = harness;
    this.name = name;
    this.command = command;
    this.abandoned = abandoned;
    worker = new LocalWorker(harness, run -> {}, abandoned);
    campaign = new Campaign(harness.settings, this);
  }

  /** Has the search go on from what another has learnt, for as long as it learns more. */
  public void goOnFrom(Learnt learnt) {
    campaign.learnt = learnt;
    campaign.endsSettled = true;
  }

  /** What the search has learnt; null unless it has sampled. */
  public @Nullable Learnt learnt() {
    return campaign.learnt;
  }

  /** Samples or explores. The options must have a seed. */
  public Outcome run() {
    return conduct(null);
  }

  private Outcome conduct(@Nullable Schedule near) {
    try {
      if (near == null) {
        campaign.run();
      } else {
        campaign.runNear(near);
      }
    } catch (IOException | InterruptedException e) {
      throw new IllegalStateException("a worker in this JVM neither waits nor talks", e);
    }
    return new Outcome(campaign.summary, worker.thrown);
  }

  /** Adds what has been found so far, for another thread when a run does not end. */
  public void salvage(Tally into) {
    synchronized (campaign) {
      into.addAll(campaign.summary.tally);
      Tally latest = worker.reply.tally;
      into.runs += latest.runs;
      into.findings.putAll(latest.findings);
    }
  }

  @Override
  public Worker start() {
    return worker;
  }

  @Override
  public boolean areNewJvms() {
    return false;
  }

  @Override
  public long defaultRuns() {
    return 1000;
  }

  @Override
  public int maxExplained() {
    return 1;
  }

  @Override
  public List<String> command() {
    return command;
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public String fileName(Finding finding, int number) {
    return name + (finding.steps.isEmpty() ? "-seed-" + finding.seed : "-explored");
  }

  @Override
  public void progress(String line) {
    progress.accept(line);
  }

  @Override
  public boolean isAbandoned() {
    return abandoned.getAsBoolean();
  }

  /** Follows a schedule. If that no longer leads to its failure, searches near it. */
  public Outcome replay(Schedule schedule) {
    Outcome exact = follow(harness, schedule);
    return exact.summary.verdict() == Verdict.FAIL
            || schedule.failure().isEmpty()
            || !exact.summary.timeUp.isEmpty()
        ? exact
        : conduct(schedule);
  }

  /** Makes the run of the first seed, and describes a failure only as it ended. */
  public static Outcome once(Harness harness) {
    Summary summary = new Summary(new Tally());
    long seed = harness.settings.options.number(Option.SEED);
    if (!harness.settings.options.is(Option.RUNS, "1")) {
      harness.excuseStrandedThreads();
    }
    RunResult result =
        harness.run(
            () ->
                Plans.sample(
                    harness.settings, seed, false, Plans.watching(harness.settings.samplesRaces)));
    summary.tally.runs = result.wasCut() ? 0 : 1;
    if (!result.passed()) {
      Finding suspect = result.wasCut() ? harness.findingOfCut(result) : null;
      summary.tally.add(suspect != null ? suspect : new Explainer(harness).describe(result));
    }
    harness.addWarnings(result, summary.tally);
    harness.addWarnings(summary.tally);
    return new Outcome(summary, result.ending().thrown());
  }

  /**
   * Makes exactly one run for a person to watch: that of the schedule, or else that of the seed.
   *
   * @param fits whether the schedule is known to fit. If not, it is followed as far as it does
   */
  public static Ending show(Harness harness, @Nullable Schedule schedule, boolean fits) {
    Settings settings = harness.settings;
    long seed = settings.options.number(Option.SEED);
    Plan plan;
    if (schedule == null) {
      plan = settings.searches ? Plans.calm(settings) : Plans.sample(settings, seed, false);
    } else {
      harness.follow(schedule);
      plan =
          fits
              ? Plans.replay(settings, seed, schedule.segments(), false)
              : Plans.recorded(settings, seed, new Nearby(schedule.segments()).strategy(0));
    }
    harness.echo();
    return harness.attempt(plan, true).ending();
  }

  public static Outcome follow(Harness harness, Schedule schedule) {
    long start = System.nanoTime();
    Options options = harness.settings.options;
    Tally tally = new Tally();
    Summary summary = new Summary(tally);
    RunResult result =
        harness.run(
            () ->
                Plans.replay(
                    harness.settings, options.number(Option.SEED), schedule.segments(), true));
    Explainer.closeTrace(result);
    tally.runs = 1;
    tally.addOutcome(harness.output(), 1, result.plan().seed());
    String unfinished = ((Replay) result.plan().strategy()).unfinished();
    summary.timeUp = result.wasCut() ? result.ending().message() : "";
    if (!result.passed()) {
      Finding finding = new Explainer(harness).describe(result, schedule);
      finding.schedule = options.text(Option.REPLAY);
      finding.steps = ScheduleFile.format(schedule);
      tally.add(finding);
    } else if (unfinished != null) {
      summary.cutShort = unfinished;
    }
    harness.addWarnings(tally);
    summary.seconds = (System.nanoTime() - start) / 1e9;
    return new Outcome(summary, result.ending().thrown());
  }
}
