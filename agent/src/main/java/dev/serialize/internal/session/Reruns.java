package dev.serialize.internal.session;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.experiment.Remedies;
import dev.serialize.internal.experiment.Remedy;
import dev.serialize.internal.experiment.Steered;
import dev.serialize.internal.model.Ending;
import dev.serialize.internal.model.Limit;
import dev.serialize.internal.model.Listener;
import dev.serialize.internal.model.Rules;
import dev.serialize.internal.model.Strategy;
import dev.serialize.internal.model.Verdict;
import dev.serialize.internal.options.Option;
import dev.serialize.internal.options.Settings;
import dev.serialize.internal.report.RunHistory;
import dev.serialize.internal.runtime.Plan;
import dev.serialize.internal.schedule.Recorder;
import dev.serialize.internal.schedule.Replay;
import dev.serialize.internal.schedule.Segment;
import dev.serialize.internal.shrink.Shrinker;
import dev.serialize.internal.shrink.Suspects;
import dev.serialize.internal.strategy.RoundRobin;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.LongPredicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Runs a program again and again after a failure, within the time for shrinking. */
final class Reruns implements Shrinker.Maker {
  final Settings settings;
  private final Harness harness;
  private final Ending failure;

  /** Whether the failing run itself came to no end after its test had failed. */
  private final boolean wasGivenUp;

  private final long seed;
  private final Limit time;

  /**
   * A test's JVM cannot be replaced. If the failure came in a changed one, more runs do no harm.
   */
  private final boolean mindsSpoiling;

  private boolean spoilt;
  private boolean wasCut;
  private boolean wasShort;
  private @Nullable Suspects suspects;

  Reruns(Harness harness, RunResult failed) {
    this.harness = harness;
    failure = failed.ending();
    wasGivenUp = failed.run().ending().verdict() == Verdict.INCONCLUSIVE;

    settings = harness.settings.like(failed.plan().seed(), failed.plan().rules());
    seed = failed.plan().seed();
    mindsSpoiling = !harness.isUsedSpoilt();
    spoilt =
        mindsSpoiling && failed.run().spoiltJvm() || settings.options.is(Option.ISOLATION, "jvm");
    // The run that is shown in the end needs time too.
    time =
        Limit.ofTime(Math.min(settings.options.nanos(Option.SHRINK), harness.deadline.left() / 2));
  }

  /** Real time, in nanoseconds. None is left once a run has changed the JVM for good. */
  long left() {
    return spoilt ? 0 : Math.max(0, time.nanosLeft());
  }

  /** This share of the time that is left. */
  Limit share(double share) {
    return Limit.ofTime(left()).share(share);
  }

  /** Notes that some work has been left undone for want of time. */
  void noteShortOfTime(boolean isShort) {
    wasShort |= isShort;
  }

  /** Whether more time might have found more. */
  boolean wasShortOfTime() {
    return wasCut || !spoilt && (wasShort || !time.hasTime());
  }

  /** The suspects of a failing schedule. They are found once, and then stand for its kin too. */
  Suspects suspects(List<Segment> segments) {
    if (suspects == null) {
      suspects = new Suspects(segments, this, share(0.35));
    }
    return suspects;
  }

  /**
   * For a long run: a schedule with the same failure that forces only a few suspects, or the given
   * one.
   */
  List<Segment> forceSuspects(List<Segment> segments) {
    Supplier<Strategy> simplest = suspects(segments).simplest();
    return simplest == null ? segments : Objects.requireNonNullElse(record(simplest), segments);
  }

  /** Returns a simpler schedule with the same failure, or the given one. */
  List<Segment> shrink(List<Segment> segments) {
    return shrink(segments, this);
  }

  /** As above, among the runs in which a remedy would change nothing. */
  List<Segment> shrink(List<Segment> segments, Supplier<Remedy> remedy) {
    return shrink(
        segments,
        strategy ->
            judge(
                run(
                    each -> new Steered(strategy.get(), each, time),
                    () -> Remedies.abidingBy(remedy.get()),
                    false)));
  }

  private List<Segment> shrink(List<Segment> segments, Shrinker.Maker runs) {
    Supplier<Strategy> simplest = Shrinker.shrink(segments, runs, left() / 5);
    return simplest == null ? segments : Objects.requireNonNullElse(record(simplest), segments);
  }

  /** The schedule of a run, if that ends in the failure. */
  @Nullable List<Segment> record(Supplier<Strategy> strategy) {
    return record(unused -> strategy.get(), () -> Remedy.NONE);
  }

  @Nullable List<Segment> record(Function<Remedy, Strategy> strategy, Supplier<Remedy> remedy) {
    if (spoilt) {
      return null;
    }
    RunResult result = run(strategy, remedy, true);
    Recorder recorder = requireNonNull(result.listener(Recorder.class));
    // The schedule of a run that was given up in its clean-up would go on for ever.
    return judge(result) == Shrinker.Outcome.SAME_FAILURE
            && recorder.isComplete()
            && (wasGivenUp || result.run().ending().verdict() != Verdict.INCONCLUSIVE)
        ? recorder.segments()
        : null;
  }

  /** A run as a report needs it, with stacks in the given steps; null if no run can be made. */
  @Nullable RunHistory watch(Supplier<Strategy> strategy, LongPredicate wantsStacks) {
    return watch(unused -> strategy.get(), () -> Remedy.NONE, wantsStacks);
  }

  @Nullable RunHistory watch(
      Function<Remedy, Strategy> strategy, Supplier<Remedy> remedies, LongPredicate wantsStacks) {
    if (spoilt) {
      return null;
    }
    RunResult result =
        harness.rerun(
            () -> {
              Remedy remedy = remedies.get();
              return explained(
                  strategy.apply(remedy),
                  List.of(Explainer.journal(settings, wantsStacks), remedy));
            });
    return judge(result) == Shrinker.Outcome.STOP ? null : Explainer.history(result);
  }

  /**
   * Makes the run that the user is shown, which is what replay makes of the saved schedule. Returns
   * null if that does not end in the failure.
   */
  @Nullable RunResult show(List<Segment> segments, LongPredicate wantsStacks) {
    if (spoilt) {
      return null;
    }
    RunResult shown =
        harness.rerun(
            () ->
                explained(
                    Replay.strict(segments, new RoundRobin()),
                    Explainer.listeners(
                        settings, seed, settings.rules(Rules.Mode.EXACT, seed), wantsStacks)));
    if (shown.endsLike(failure)) {
      return shown;
    }
    Explainer.closeTrace(shown);
    return null;
  }

  @Override
  public Shrinker.Outcome run(Supplier<Strategy> strategy) {
    return judge(
        harness.rerun(() -> Plans.of(settings, seed, Rules.Mode.EXACT, strategy.get(), false)));
  }

  /** Makes a run under a remedy, which the strategy is given and which listens. */
  RunResult run(Function<Remedy, Strategy> strategy, Supplier<Remedy> remedies, boolean recorded) {
    return harness.rerun(
        () -> {
          Remedy remedy = remedies.get();
          Listener other =
              recorded ? new Recorder(settings.rules(Rules.Mode.EXACT, seed)) : Remedy.NONE;
          return Plans.of(
              settings, seed, Rules.Mode.EXACT, strategy.apply(remedy), false, remedy, other);
        });
  }

  /** A plan for which the stacks of the threads are kept at the end. */
  private Plan explained(Strategy strategy, List<Listener> listeners) {
    Plan plan =
        Plans.of(
            settings, seed, Rules.Mode.EXACT, strategy, false, listeners.toArray(new Listener[0]));
    return new Plan(seed, plan.cpus(), plan.rules(), strategy, plan.listeners(), true);
  }

  Shrinker.Outcome judge(RunResult result) {
    wasCut |= result.wasCut();
    spoilt |= mindsSpoiling && result.run().spoiltJvm() || result.wasCut();
    return spoilt
        ? Shrinker.Outcome.STOP
        : result.endsLike(failure)
            ? Shrinker.Outcome.SAME_FAILURE
            : result.passed() ? Shrinker.Outcome.PASS : Shrinker.Outcome.OTHER;
  }
}
