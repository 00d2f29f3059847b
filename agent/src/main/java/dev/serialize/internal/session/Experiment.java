package dev.serialize.internal.session;

import dev.serialize.internal.experiment.Nearby;
import dev.serialize.internal.experiment.Remedy;
import dev.serialize.internal.experiment.Steered;
import dev.serialize.internal.model.Limit;
import dev.serialize.internal.model.StaleRead;
import dev.serialize.internal.model.Strategy;
import dev.serialize.internal.schedule.Segment;
import dev.serialize.internal.shrink.Shrinker;
import dev.serialize.internal.text.Text;
import java.util.BitSet;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Tries remedies in the runs near a failing schedule. The same runs without a remedy are the
 * control: only if enough of those fail does it mean something that none fails with it.
 */
final class Experiment {
  private static final int MAX_RUNS = 200;
  private static final int MIN_RUNS = 10;
  private static final int MIN_FAILURES = 3;

  /**
   * All runs of one experiment together take about so many steps, unless that leaves under 40 runs.
   */
  private static final int STEPS = 400_000;

  /**
   * What came of a remedy.
   *
   * @param proof ends the sentence about the experiment if the remedy has held; otherwise empty
   * @param failure the number of a run that has failed in spite of it, or -1
   * @param stale that run's stale read
   */
  record Result(String proof, int failure, @Nullable StaleRead stale) {
    boolean held() {
      return !proof.isEmpty();
    }
  }

  private final Reruns reruns;
  private final Nearby nearby;
  private final BitSet failing = new BitSet();
  private int runs;
  private int passes;

  /** Makes the runs of the control. */
  Experiment(Reruns reruns, List<Segment> segments) {
    this.reruns = reruns;
    nearby = new Nearby(segments);
    Limit time = reruns.share(0.3);
    // The first run tells how long they are.
    while (time.withCount(Math.max(40, Math.min(MAX_RUNS, STEPS / (1 + nearby.steps()))))
        .allows(runs)) {
      Shrinker.Outcome outcome = reruns.judge(run(runs, () -> Remedy.NONE));
      if (outcome == Shrinker.Outcome.STOP) {
        break;
      }
      passes += outcome == Shrinker.Outcome.PASS ? 1 : 0;
      failing.set(runs++, outcome == Shrinker.Outcome.SAME_FAILURE);
    }
    reruns.noteShortOfTime(!time.hasTime());
  }

  /** How many runs were made, if all of them failed; otherwise 0. */
  int failuresIfAll() {
    return passes == 0 && runs >= MIN_RUNS ? failing.cardinality() : 0;
  }

  /** Begins with the runs that fail without the remedy, which refute a wrong one soonest. */
  Result of(Supplier<Remedy> remedy) {
    int ended = 0;
    int mended = 0;
    Limit time = reruns.share(0.8);
    for (int number :
        IntStream.concat(failing.stream(), IntStream.range(0, runs).filter(i -> !failing.get(i)))
            .toArray()) {
      if (!time.hasTime()) {
        reruns.noteShortOfTime(true);
        break;
      }
      RunResult result = run(number, remedy);
      Shrinker.Outcome outcome = reruns.judge(result);
      if (outcome == Shrinker.Outcome.SAME_FAILURE) {
        return new Result("", number, result.ending().stale());
      } else if (outcome == Shrinker.Outcome.STOP) {
        break;
      } else if (outcome == Shrinker.Outcome.PASS) {
        ended++;
        mended += failing.get(number) ? 1 : 0;
      }
    }
    return new Result(
        ended < MIN_RUNS || mended < MIN_FAILURES
            ? ""
            : "0 of "
                + Text.count(ended, "run")
                + " near this one fail. As it is, "
                + mended
                + " do.",
        -1,
        null);
  }

  /** The schedule of a run that has failed in spite of a remedy. */
  @Nullable List<Segment> schedule(int number, Supplier<Remedy> remedy) {
    return reruns.record(each -> strategy(number, each), remedy);
  }

  private RunResult run(int number, Supplier<Remedy> remedy) {
    return reruns.run(each -> strategy(number, each), remedy, false);
  }

  private Strategy strategy(int number, Remedy remedy) {
    long maxSteps = runs == 0 ? Long.MAX_VALUE : 8L * nearby.steps() + 20_000;
    return new Steered(nearby.strategy(number), remedy, reruns.share(1).withCount(maxSteps));
  }
}
