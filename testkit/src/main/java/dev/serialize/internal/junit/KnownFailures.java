package dev.serialize.internal.junit;

import static java.util.Objects.requireNonNullElse;

import dev.serialize.internal.embed.Searches;
import dev.serialize.internal.model.Ending;
import dev.serialize.internal.model.Limit;
import dev.serialize.internal.model.Verdict;
import dev.serialize.internal.options.Option;
import dev.serialize.internal.result.Finding;
import dev.serialize.internal.session.Harness;
import dev.serialize.internal.session.Plans;
import dev.serialize.internal.suite.Baseline;
import dev.serialize.internal.suite.TestResult;
import dev.serialize.internal.text.Text;
import java.io.Serializable;
import java.util.List;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.concurrent.TimeUnit;
import org.opentest4j.TestAbortedException;

/**
 * What the baseline excuses in one test. A run with such a failure counts as a pass, so the search
 * goes on and a known failure hides no new one.
 */
final class KnownFailures implements Serializable {
  private static final long serialVersionUID = 1;

  private static final String CALM = ", even with no preemption";
  private static final int MORE_SEEDS = 50;
  private static final long MORE_NANOS = TimeUnit.MILLISECONDS.toNanos(200);

  /** How the test's entries begin. */
  private final String prefix;

  /** The names of the failures that have been excused. */
  private final ConcurrentSkipListSet<String> seen = new ConcurrentSkipListSet<>();

  /** Whether the baseline is being written, and any failure is to go into it. */
  private boolean isLearning;

  KnownFailures(String className, String method) {
    prefix = Baseline.prefix(className, method);
  }

  /** Takes the lasting name of a failure that has come. */
  boolean excuses(String name) {
    String text = Text.plain(name);
    boolean isKnown = isLearning || Suite.OPTIONS.entries().contains(prefix + text);
    if (isKnown) {
      seen.add(text);
    }
    return isKnown;
  }

  /**
   * If the baseline is being written, excuses all failures from now on. That must wait for a first
   * pass or a judged failure, since a test may fail only because it is run alone.
   */
  void learn() {
    isLearning = Suite.OPTIONS.writesBaseline();
  }

  /**
   * Makes the runs that tell more about a pass, if the baseline is being written or lists the test.
   *
   * <p>One has no preemption. A known failure that now comes even then is a new one: the test may
   * be broken in all orders. And a test with no thread, which has had one run, gets more seeds,
   * since the clock or a random number may fail it under some.
   */
  Judgement lookFurther(TestCase test, Judgement found, Limit end) {
    learn();
    if (found.thrown() != null
        || !isLearning && Suite.OPTIONS.entries().stream().noneMatch(e -> e.startsWith(prefix))) {
      return found;
    }
    TestResult result = found.result();
    Ending calm =
        new Searches(TestSelection.options(test.scopes()))
            .with(Option.SEED, 1)
            .endingAt(end)
            .experiment(
                test.type().getClassLoader(),
                new WatchedTest(test.subject()),
                harness -> runSome(harness, result.threads ? 0 : MORE_SEEDS))
            .orElse(Ending.PASS);
    String name = Finding.lastingName(calm);
    if (calm.verdict() != Verdict.FAIL || !excuses(name) || excuses(name + CALM)) {
      tell(result);
      return found;
    }
    result.verdict = Verdict.FAIL.label();
    result.failure = name + CALM;
    result.message = "a known failure now comes" + CALM.substring(1) + ": " + calm.message();
    return Judgement.failed(result, calm.thrown());
  }

  /** Returns how the run with no preemption has ended, which nothing excuses. */
  private Ending runSome(Harness harness, int seeds) {
    harness.excuseStrandedThreads();
    Ending calm = harness.run(() -> Plans.calm(harness.settings)).ending();
    harness.excuse(this::excuses);
    Limit more = Limit.of(seeds, MORE_NANOS);
    for (long done = 0; more.allows(done); done++) {
      long seed = done + 1;
      harness.run(() -> Plans.sample(harness.settings, seed, false));
    }
    return calm;
  }

  /** Takes in what a search in another JVM has excused. */
  void recall(TestResult result) {
    seen.addAll(requireNonNullElse(result.known, List.of()));
  }

  void tell(TestResult result) {
    result.known = seen.isEmpty() ? null : List.copyOf(seen);
  }

  /** The last word on a test: a known failure if that is all that it has shown. */
  Judgement apply(Judgement judgement) {
    TestResult result = judgement.result();
    recall(result);
    learn();
    // Any other exception means that the search could not begin.
    boolean isExcused =
        !judgement.isTrouble()
            || judgement.thrown() instanceof AssertionError && excuses(nameOf(result));
    tell(result);
    if (!isExcused || seen.isEmpty()) {
      return judgement;
    }
    result.verdict = TestResult.KNOWN;
    result.pairs = null;
    result.coverage = null;
    return new Judgement(
        result, new TestAbortedException("known to the baseline: " + String.join("; ", seen)));
  }

  static String nameOf(TestResult result) {
    return requireNonNullElse(result.failure, Baseline.NO_VERDICT);
  }
}
