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

/** Makes the shrinker's runs on a stage, and checks its result. */
final class Shrinking implements Shrinker.Lab {
  private final Stage stage;
  private final Trial failed;
  private final long seed;
  private boolean spoilt;

  Shrinking(Stage stage, Trial failed) {
    this.stage = stage;
    this.failed = failed;
    seed = failed.plan().seed();
    spoilt = failed.run().spoiltJvm();
  }

  /** Returns the explained run of a simpler schedule, which is then the stage's latest; or null. */
  @Nullable Trial simplify(List<Segment> segments) {
    Settings settings = stage.settings;
    long budget = settings.options.nanos(Option.SHRINK);
    if (budget == 0 || spoilt || settings.options.is(Option.ISOLATION, "jvm")) {
      return null;
    }
    Supplier<Strategy> simplest = Shrinker.shrink(segments, this, budget);
    if (simplest == null || spoilt) {
      return null;
    }
    Trial recorded =
        stage.run(() -> plan(simplest.get(), new Recorder(settings.rules(Rules.Mode.EXACT, seed))));
    Recorder recorder = requireNonNull(recorded.listener(Recorder.class));
    if (judge(recorded) != Shrinker.Outcome.SAME_FAILURE || !recorder.isComplete()) {
      return null;
    }
    // What the user is shown is what replay makes of the saved schedule.
    Trial shown = stage.run(() -> Plans.replay(settings, seed, recorder.segments(), true));
    if (shown.endsLike(failed.ending())) {
      return shown;
    }
    Explainer.closeTrace(shown);
    if (settings.options.has(Option.TRACE)) {
      Explainer.closeTrace(stage.run(() -> Plans.replay(settings, seed, segments, true)));
    }
    return null;
  }

  @Override
  public Shrinker.Outcome run(Supplier<Strategy> strategy) {
    return judge(stage.run(() -> plan(strategy.get())));
  }

  private Plan plan(Strategy strategy, Listener... listeners) {
    return Plans.of(stage.settings, seed, Rules.Mode.EXACT, strategy, false, listeners);
  }

  private Shrinker.Outcome judge(Trial trial) {
    spoilt |= trial.run().spoiltJvm();
    return spoilt
        ? Shrinker.Outcome.STOP
        : trial.endsLike(failed.ending()) ? Shrinker.Outcome.SAME_FAILURE : Shrinker.Outcome.OTHER;
  }
}
