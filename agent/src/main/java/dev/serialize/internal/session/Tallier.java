package dev.serialize.internal.session;

import dev.serialize.internal.options.Option;
import dev.serialize.internal.options.Settings;
import dev.serialize.internal.result.Finding;
import dev.serialize.internal.result.Tally;
import dev.serialize.internal.runtime.Plan;
import dev.serialize.internal.schedule.Recorder;
import dev.serialize.internal.schedule.Schedule;
import dev.serialize.internal.schedule.ScheduleFile;
import dev.serialize.internal.search.Execution;
import dev.serialize.internal.search.Follower;
import dev.serialize.internal.search.Guide;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;

/** Makes the runs of a search on one stage, and adds each to a tally. */
public final class Tallier {
  private final Stage stage;
  private final Settings settings;
  private final boolean keepsOutcomes;
  private final boolean keepsGoing;

  /** The failures that have been described. Their like are only counted. */
  private final Set<String> described = new HashSet<>();

  private boolean spoilt;

  public Tallier(Stage stage) {
    this.stage = stage;
    settings = stage.settings;
    keepsOutcomes = settings.options.flag(Option.OUTCOMES);
    keepsGoing = settings.options.flag(Option.KEEP_GOING);
  }

  /** Whether a run has changed the JVM for good, so that the next needs a new one. */
  public boolean hasSpoiltJvm() {
    return spoilt;
  }

  /** Runs one seed. Returns whether the search should go on. */
  public boolean sample(long seed, Tally tally) {
    return run(() -> Plans.sample(settings, seed, false), tally).passed() || keepsGoing;
  }

  /** Makes one run of a systematic search, and returns what the search needs to know of it. */
  public Execution follow(Guide guide, Tally tally) {
    Trial trial = run(() -> Plans.guided(settings, guide), tally);
    return ((Follower) trial.plan().strategy()).execution();
  }

  private Trial run(Supplier<Plan> plans, Tally tally) {
    boolean fresh = stage.isFresh();
    Trial trial = stage.run(plans);
    long seed = trial.plan().seed();
    tally.runs++;
    spoilt |= trial.run().spoiltJvm();
    stage.addWarnings(trial, tally);
    if (keepsOutcomes
        && !(trial.plan().strategy() instanceof Follower follower && follower.isVoid())) {
      tally.addOutcome(stage.output(), 1, seed);
    }
    if (!trial.passed()) {
      Finding finding =
          described.add(trial.ending().signature())
              ? describe(trial, plans)
              : Finding.of(trial.ending(), seed);
      finding.fresh = fresh;
      tally.add(finding);
    }
    return trial;
  }

  private Finding describe(Trial trial, Supplier<Plan> plans) {
    Explainer explainer = new Explainer(stage);
    Finding finding = explainer.describe(trial);
    if (trial.listener(Recorder.class) != null) {
      Schedule schedule = explainer.schedule(trial, List.of());
      finding.steps = schedule == null ? "" : ScheduleFile.format(schedule);
    }
    if (finding.isFailure() && !spoilt) {
      finding.repeats = stage.run(plans).endsLike(trial.ending());
    }
    return finding;
  }
}
