package dev.serialize.internal.threadsafe;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.analysis.RaceDetector;
import dev.serialize.internal.drive.RunControl;
import dev.serialize.internal.embed.PerLoader;
import dev.serialize.internal.model.Ending;
import dev.serialize.internal.model.Listener;
import dev.serialize.internal.model.Rng;
import dev.serialize.internal.model.Rules;
import dev.serialize.internal.model.Strategy;
import dev.serialize.internal.options.Option;
import dev.serialize.internal.options.Settings;
import dev.serialize.internal.result.Summary;
import dev.serialize.internal.result.Tally;
import dev.serialize.internal.runtime.Plan;
import dev.serialize.internal.runtime.Program;
import dev.serialize.internal.schedule.Schedule;
import dev.serialize.internal.session.Confinement;
import dev.serialize.internal.session.Harness;
import dev.serialize.internal.session.LocalSearch;
import dev.serialize.internal.session.Plans;
import dev.serialize.internal.session.RunResult;
import dev.serialize.internal.session.Subject;
import dev.serialize.internal.strategy.FewPreemptions;
import dev.serialize.internal.strategy.Portfolio;
import dev.serialize.internal.subject.Operations;
import dev.serialize.internal.text.Text;
import dev.serialize.internal.text.UsageException;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Makes the runs of scenarios. It is the subject of their harness. */
final class ScenarioRunner implements Subject.Test {

  /** The search cannot go on, and has no verdict on what is left. */
  static final class Stopped extends RuntimeException {
    private static final long serialVersionUID = 1;

    Stopped(String why) {
      super(why, null, false, false);
    }
  }

  /** The code under test was stopped on its way out of the JVM. */
  static final class Breach extends RuntimeException {
    private static final long serialVersionUID = 1;

    /** The method that did it; empty if that is not known. */
    final String method;

    Breach(String doing, String method) {
      super(doing, null, false, false);
      this.method = method;
    }
  }

  final Tally tally = new Tally();

  /** How many times the latest free run could have preempted a thread. */
  int length;

  @SuppressWarnings("NullAway.Init") // Set before the first run.
  Harness harness;

  /** Hears of every history. */
  Consumer<History> observer = history -> {};

  private final PerLoader<SafetySpec<?>> source;
  private final Settings sequential;
  private final @Nullable Confinement confinement;

  // These three describe the run in progress.
  private @Nullable History history;
  private @Nullable OneAtATime order;
  private @Nullable Witness witness;

  ScenarioRunner(
      PerLoader<SafetySpec<?>> source, Settings settings, @Nullable Confinement confinement) {
    this.source = source;
    this.confinement = confinement;
    sequential =
        new Settings(
            settings
                .options
                .with(Option.POINTS, "sync")
                .with(Option.JDK, "closed")
                .with(Option.MEMORY, "sc")
                .with(Option.RACES, "off")
                .with(Option.STALL, "0"));
  }

  @Override
  public Program in(ClassLoader loader) {
    return () -> {
      SafetySpec<?> spec = source.in(loader);
      Operations<?> played = order != null && spec.model != null ? spec.model : spec;
      // The shrinker of schedules makes runs that we do not hear of.
      History written = witness != null ? new History(witness.scenario()) : requireNonNull(history);
      history = written;
      new Player<>(played, written, order).play(witness);
    };
  }

  /** Begins the threads' calls in this order. */
  History inOrder(
      Scenario played,
      List<Integer> calls,
      OneAtATime.Variation variation,
      long seed,
      Predicate<String> watched) {
    return finish(
        harness.run(
            () -> {
              History fresh = new History(played);
              OneAtATime strategy = new OneAtATime(fresh, calls, variation, watched);
              prepare(fresh, strategy, null);
              long values = variation.changesValues() ? Rng.mix(seed, variation.number()) : seed;
              return Plans.of(sequential, values, Rules.Mode.EXACT, strategy, false);
            }));
  }

  /** One thread makes these calls. */
  History alone(Scenario played, long seed, Predicate<String> watched) {
    return inOrder(
        played,
        IntStream.range(0, played.size()).boxed().toList(),
        OneAtATime.Variation.PLAIN,
        seed,
        watched);
  }

  History freely(RunRecipe recipe, boolean looksForRaces) {
    RunResult result =
        harness.run(
            () -> {
              prepare(new History(recipe.scenario()), null, null);
              return looksForRaces && recipe.settings().samplesRaces
                  ? plan(recipe, false, new RaceDetector(RaceDetector.Use.OWN))
                  : plan(recipe, false);
            });
    length = result.plan().strategy() instanceof FewPreemptions strategy ? strategy.length() : 0;
    harness.addWarnings(result, tally);
    return finish(result);
  }

  /** Makes the run again, with all that a report needs, and with the witness to judge it. */
  RunResult explained(RunRecipe recipe, Witness judge) {
    prepare(null, null, judge);
    return harness.run(() -> plan(recipe, true, new RaceDetector(RaceDetector.Use.WARN)));
  }

  LocalSearch.Outcome replay(Schedule schedule, Witness judge) {
    prepare(null, null, judge);
    return LocalSearch.follow(harness, schedule);
  }

  private void prepare(
      @Nullable History fresh, @Nullable OneAtATime strategy, @Nullable Witness judge) {
    history = fresh;
    order = strategy;
    witness = judge;
  }

  private static Plan plan(RunRecipe recipe, boolean explained, Listener... more) {
    Strategy strategy =
        recipe.length() > 0
            ? new FewPreemptions(recipe.choices(), recipe.length())
            : Portfolio.create("auto", recipe.choices());
    return Plans.of(recipe.settings(), recipe.seed(), Rules.Mode.EXACT, strategy, explained, more);
  }

  private History finish(RunResult result) {
    History done = requireNonNull(history);
    done.ending = result.ending();
    done.hasTicked = result.run().scheduler.ticks() > 0;
    done.hasOwnThreads = result.run().scheduler.threads.all().size() > done.scenario.threads + 1;
    if (result.wasCut()) {
      throw new Stopped(Summary.TIME_UP);
    }
    tally.runs++;
    String breach = confinement == null ? "" : confinement.takeBreach();
    if (!breach.isEmpty()) {
      throw new Breach(breach, culprit(done));
    }
    if (done.subject == null) {
      Throwable thrown = done.ending.thrown();
      if (thrown != null) {
        throw new UsageException(
            Text.plain("making the object threw " + RunControl.describe(thrown)));
      }
      throw new Stopped(
          "the object was never made: "
              + (done.ending.message().isEmpty()
                  ? "its constructor waits for ever"
                  : done.ending.message()));
    }
    if (done.isCutShort() && !done.ending.signature().startsWith(Ending.TOO_LONG.signature())) {
      throw new Stopped(done.ending.message());
    }
    observer.accept(done);
    return done;
  }

  /** The method that was stopped, if a call has let the exception through or is the only one. */
  private static String culprit(History history) {
    if (history.subject == null) {
      return "";
    }
    Scenario scenario = history.scenario;
    for (int i = 0; i < scenario.size(); i++) {
      for (Throwable thrown = history.calls[i].thrown; thrown != null; thrown = thrown.getCause()) {
        if (thrown instanceof SecurityException) {
          return scenario.method(i);
        }
      }
    }
    return scenario.size() == 1 ? scenario.method(0) : "";
  }
}
