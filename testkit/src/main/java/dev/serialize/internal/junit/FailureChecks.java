package dev.serialize.internal.junit;

import dev.serialize.internal.model.Limit;
import dev.serialize.internal.model.Verdict;
import dev.serialize.internal.options.Option;
import dev.serialize.internal.options.Options;
import dev.serialize.internal.result.Finding;
import dev.serialize.internal.session.Plans;
import dev.serialize.internal.suite.TestResult;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.platform.engine.UniqueId;

/** Tells a true failure of a test from what only looks like one. */
final class FailureChecks {
  /** To call a failure a timing failure must rest on a search of at least this long. */
  private static final long PROMPT_NANOS = TimeUnit.SECONDS.toNanos(2);

  /** So many seeds must fail before a test counts as failing in every order. */
  private static final int ORDERS = 30;

  private final TestRuns runs;
  private final TestCase test;
  private final TestTerms terms;
  private final Options options;

  FailureChecks(TestRuns runs) {
    this.runs = runs;
    test = runs.test;
    terms = runs.terms;
    options = terms.options;
  }

  /** If it only needs the other tests of its class, they become part of the subject instead. */
  boolean failsInEveryOrder(Finding failure, boolean hasThreads) {
    // A method that is marked has been written to run on its own.
    boolean mayDepend = test.sharesMethod || !test.isMarked();
    if (!mayDepend
        || terms.searches.schedule() != null
        || !runs.fails(Plans::calm)
        || needsOtherTests()) {
      return false;
    }
    long seed = options.number(Option.SEED);
    if (test.isMarked()
        || !terms.samples()
        || options.is(Option.RUNS, "1")
        || failure.seed != seed
        || failure.hasWindow
        || !EveryOrder.appliesTo(failure)) {
      return false;
    }
    Limit orders =
        Limit.of(
            hasThreads ? ORDERS : 0,
            Math.min(options.nanos(Option.PATIENCE), terms.end.nanosLeft() / 3));
    return runs.experiment(
            terms.searches,
            harness -> {
              for (long i = 1; orders.allows(i); i++) {
                long next = seed + i;
                if (harness.run(() -> Plans.sample(harness.settings, next, false)).passed()) {
                  return false;
                }
              }
              return true;
            })
        .orElse(false);
  }

  /**
   * For a test that fails alone. Changes the subject if it passes among the others of its class.
   */
  private boolean needsOtherTests() {
    for (List<UniqueId> others : List.of(test.predecessors(), List.of(test.classId()))) {
      TestSubject together = new EngineTest(test, test.id, others);
      if (!others.isEmpty() && runs.passesCalmly(together)) {
        runs.warnings.add(
            "it fails on its own, so each run has also executed other tests of its class");
        runs.subject = together;
        return true;
      }
    }
    return false;
  }

  /** Judges a failure of sampling, for which an earlier run or a delay may be to blame. */
  Judgement judge(Found found, Finding failure) {
    if (isSpoiltByFirstRun(failure)) {
      failure.kind = "";
      failure.message =
          "the test cannot be repeated, since its first run leaves something behind, such as a file; then "
              + failure.message;
      return runs.judge(found, null);
    }
    // A delay that only lets a thread into a window has shown a bug, and no mere impatience.
    if (failure.heldUp == 0 || failure.hasWindow || options.is(Option.RUNS, "1")) {
      return runs.judge(found, null);
    }
    Limit time = terms.share;
    if (terms.end != Limit.NONE) {
      time =
          Limit.ofTime(
              Math.min(terms.end.nanosLeft() / 2, Math.max(PROMPT_NANOS, time.nanosLeft())));
    }
    Found prompt =
        runs.search(terms.searches.with(Option.STALL, 0).with(Option.RESUME, false), time);
    Finding plainer = prompt.failure();
    // A failure that can be replayed is worth more than one that needs no delay.
    if (plainer != null && (plainer.repeats || !failure.repeats)) {
      return runs.judge(prompt, null);
    }
    return prompt.result().summary().verdict() == Verdict.PASS && prompt.abort() == null
        ? judgeTiming(found, failure, prompt)
        : runs.judge(found, null)
            .remarking(
                "its run held a thread up for "
                    + ShortestDelay.millis(failure.heldUp).toPlainString()
                    + " ms, and a search without delays came to no verdict");
  }

  /** Whether the second run has failed, and the first, which passed, now fails too. */
  private boolean isSpoiltByFirstRun(Finding failure) {
    long first = options.number(Option.SEED);
    return failure.seed == first + 1
        && runs.fails(settings -> Plans.sample(settings, first, false));
  }

  private Judgement judgeTiming(Found found, Finding failure, Found prompt) {
    long made = found.result().summary().tally.runs;
    long nanos =
        runs.experiment(
                terms.searches, harness -> ShortestDelay.find(harness, failure, made, terms.end))
            .orElse(failure.heldUp);
    String remark = ShortestDelay.describe(nanos, failure.delay, test.type());
    Judgement failed = runs.judge(found, remark);
    TestResult result = failed.result();
    result.delayMillis = ShortestDelay.millis(nanos).doubleValue();
    if (terms.timingFails) {
      return failed;
    }
    Judgement passed = runs.judge(prompt, null);
    result.verdict = passed.result().verdict;
    result.runs = passed.result().runs;
    result.pairs = passed.result().pairs;
    result.warnings = passed.result().warnings;
    result.warnings.add(remark);
    return new Judgement(result, null, failed.rerun());
  }
}
