package dev.serialize.internal.session;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.model.Listener;
import dev.serialize.internal.model.Rules;
import dev.serialize.internal.model.Strategy;
import dev.serialize.internal.options.Option;
import dev.serialize.internal.options.Settings;
import dev.serialize.internal.runtime.Plan;
import dev.serialize.internal.schedule.Recorder;
import dev.serialize.internal.schedule.Segment;
import dev.serialize.internal.shrink.Shrinker;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Makes the shrinker's runs on a harness, and checks its result. */
final class Shrinking implements Shrinker.Runs {
  private final Harness harness;
  private final RunResult failed;
  private final Settings settings;
  private final long seed;
  private boolean spoilt;

  Shrinking(Harness harness, RunResult failed) {
    this.harness = harness;
    this.failed = failed;
    settings = harness.settings.opening(failed.plan().rules().opensJdk());
    seed = failed.plan().seed();
    spoilt = failed.run().spoiltJvm();
  }

  /**
   * Returns the explained run of a simpler schedule, which is then the harness's latest; or null.
   */
  @Nullable RunResult simplify(List<Segment> segments) {

    long budget = settings.options.nanos(Option.SHRINK);
    if (budget == 0 || spoilt || settings.options.is(Option.ISOLATION, "jvm")) {
      return null;
    }
    Supplier<Strategy> simplest = Shrinker.shrink(segments, this, budget);
    if (simplest == null || spoilt) {
      return null;
    }
    RunResult recorded =
        harness.run(
            () -> plan(simplest.get(), new Recorder(settings.rules(Rules.Mode.EXACT, seed))));
    Recorder recorder = requireNonNull(recorded.listener(Recorder.class));
    if (judge(recorded) != Shrinker.Outcome.SAME_FAILURE || !recorder.isComplete()) {
      return null;
    }
    // What the user is shown is what replay makes of the saved schedule.
    RunResult shown = harness.run(() -> Plans.replay(settings, seed, recorder.segments(), true));
    if (shown.endsLike(failed.ending())) {
      return shown;
    }
    Explainer.closeTrace(shown);
    if (settings.options.has(Option.TRACE)) {
      Explainer.closeTrace(harness.run(() -> Plans.replay(settings, seed, segments, true)));
    }
    return null;
  }

  @Override
  public Shrinker.Outcome run(Supplier<Strategy> strategy) {
    return judge(harness.run(() -> plan(strategy.get())));
  }

  private Plan plan(Strategy strategy, Listener... listeners) {
    return Plans.of(settings, seed, Rules.Mode.EXACT, strategy, false, listeners);
  }

  private Shrinker.Outcome judge(RunResult result) {
    spoilt |= result.run().spoiltJvm();
    return spoilt
        ? Shrinker.Outcome.STOP
        : result.endsLike(failed.ending()) ? Shrinker.Outcome.SAME_FAILURE : Shrinker.Outcome.OTHER;
  }
}
