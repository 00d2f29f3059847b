package dev.serialize.internal.session;

import dev.serialize.internal.options.Option;
import dev.serialize.internal.report.Finding;
import dev.serialize.internal.report.Tally;
import java.util.HashSet;
import java.util.Set;

/** Tries seed after seed on one stage. */
public final class Seeds {
  private final Stage stage;
  private final boolean keepsOutcomes;
  private final boolean keepsGoing;

  /** The failures that have been described. Their like are only counted. */
  private final Set<String> described = new HashSet<>();

  private boolean spoilt;

  public Seeds(Stage stage) {
    this.stage = stage;
    keepsOutcomes = stage.settings.options.flag(Option.OUTCOMES);
    keepsGoing = stage.settings.options.flag(Option.KEEP_GOING);
  }

  /** Whether a run has changed the JVM for good, so that the next needs a new one. */
  public boolean hasSpoiltJvm() {
    return spoilt;
  }

  /** Runs one seed and adds it to the tally. Returns whether the search should go on. */
  public boolean run(long seed, Tally tally) {
    boolean fresh = stage.isFresh();
    Trial trial = stage.run(() -> Plans.sample(stage.settings, seed, false));
    tally.runs++;
    spoilt |= trial.run().spoiltJvm();
    stage.addWarnings(trial, tally);
    if (keepsOutcomes) {
      tally.addOutcome(stage.output(), 1, seed);
    }
    if (trial.passed()) {
      return true;
    }
    Finding finding =
        described.add(trial.ending().signature())
            ? describe(trial)
            : Finding.of(trial.ending(), seed);
    finding.fresh = fresh;
    tally.add(finding);
    return keepsGoing;
  }

  private Finding describe(Trial trial) {
    Finding finding = new Explainer(stage).describe(trial);
    if (finding.isFailure() && !spoilt) {
      finding.repeats =
          stage
              .run(() -> Plans.sample(stage.settings, finding.seed, false))
              .endsLike(trial.ending());
    }
    return finding;
  }
}
