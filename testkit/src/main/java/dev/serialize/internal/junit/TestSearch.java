package dev.serialize.internal.junit;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.embed.SearchResult;
import dev.serialize.internal.embed.Searches;
import dev.serialize.internal.guide.Learnt;
import dev.serialize.internal.guide.LearntFile;
import dev.serialize.internal.model.Ending;
import dev.serialize.internal.model.Limit;
import dev.serialize.internal.model.Verdict;
import dev.serialize.internal.options.Option;
import dev.serialize.internal.options.Options;
import dev.serialize.internal.result.Finding;
import dev.serialize.internal.result.PairCoverage;
import dev.serialize.internal.result.Summary;
import dev.serialize.internal.schedule.Schedule;
import dev.serialize.internal.session.Deadline;
import dev.serialize.internal.session.Embedded;
import dev.serialize.internal.session.Plans;
import dev.serialize.internal.session.Subject;
import dev.serialize.internal.text.Text;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.junit.platform.launcher.TestIdentifier;
import org.opentest4j.TestAbortedException;

/** Decides which searches one test gets, and in which order. */
final class TestSearch {
  /** A test that shows nothing new still has so much of its share: more budget buys more runs. */
  static final double PROBE_SHARE = 0.25;

  private final TestCase test;
  private final TestTerms terms;
  private final Searches searches;
  private final Options options;
  private final TestRuns runs;
  private final FailureChecks checks;

  TestSearch(TestCase test, Allowance allowance) {
    this.test = test;
    terms = new TestTerms(test, allowance);
    searches = terms.searches;
    options = terms.options;
    runs = new TestRuns(test, terms);
    checks = new FailureChecks(runs);
    Progress.note("searching", test, () -> "");
  }

  /** The tests that a template or factory makes, each after its container; null if that fails. */
  @Nullable List<TestIdentifier> list() {
    EngineTest listing = EngineTest.listing(test);
    return runs.passesCalmly(listing) ? listing.made : null;
  }

  /**
   * Makes one run and explains nothing, unless the budget is not to decide the runs.
   *
   * @param fairNanos a run that is cut short sooner counts as not reached
   */
  Survey survey(long fairNanos) {
    if (terms.setsEffort || !terms.samples()) {
      return new Survey(Judgement.unreached(test), false, 0, null, "");
    }
    long start = System.nanoTime();
    Found found = runs.once();
    long nanos = System.nanoTime() - start;
    SearchResult result = found.result();
    boolean wasCut =
        result.summary().tally.runs == 0
            && isOnlyLate(result.summary())
            && !options.has(Option.TIME);
    if (wasCut && nanos < fairNanos) {
      return Survey.settled(Judgement.unreached(test));
    }
    Judgement judgement = runs.judge(found, null);
    if (wasCut) {
      return Survey.settled(
          judgement.remarking(
              "its first run had not ended after "
                  + Text.count(Math.round(nanos / 1e9), "second")
                  + ", which was all that "
                  + Budget.PROPERTY
                  + " could spare"));
    }
    boolean isFinal =
        judgement.thrown() == null
            ? !found.watched().hasThreads() || options.is(Option.RUNS, "1")
            : result.summary().verdict() == Verdict.INCONCLUSIVE
                && !judgement.startsSearch()
                && found.watched().abort() == null;
    Finding failure = judgement.startsSearch() ? null : result.failure().orElse(null);
    return new Survey(judgement, isFinal, nanos, failure, "");
  }

  /** Searches for a part of the test's share, to see whether it needs the rest. */
  Survey probe(Survey first) {
    return probe(first, terms.share);
  }

  private Survey probe(Survey first, Limit time) {
    Judgement judgement = terms.isBudgeted ? judgeAfter(first, time) : first.judgement();
    if (judgement == first.judgement()) {
      return first;
    }
    Learnt known = runs.learnt;
    judgement = LongHolds.after(runs, judgement);
    PairCoverage pairs = judgement.result().pairs;
    return !judgement.isPlainPass() || known == null || pairs == null || pairs.isSettled()
        ? Survey.settled(judgement)
        : new Survey(judgement, false, first.nanos(), null, LearntFile.format(known, ""));
  }

  /** Takes what the runs before have shown, if there were any. */
  Judgement run(@Nullable Survey first) {
    if (first == null || !first.hasPassed() || !terms.isBudgeted) {
      return LongHolds.after(runs, judgeAfter(first, terms.share));
    }
    Survey probed = first.learnt().isEmpty() ? probe(first, terms.share.share(PROBE_SHARE)) : first;
    return probed.isFinal() || !terms.share.hasTime()
        ? probed.judgement()
        : judgeAfter(probed, terms.share);
  }

  private Judgement judgeAfter(@Nullable Survey first, Limit time) {
    Subject atFirst = runs.subject;
    Finding early = first == null ? null : first.failure();
    if (first != null
        && early != null
        && checks.failsInEveryOrder(early, first.judgement().result().threads)) {
      return EveryOrder.judge(test, first.judgement(), early, options, terms.end);
    }
    Found found =
        runs.search(first != null && first.hasPassed() ? afterFirst(first) : searches, time);
    Summary summary = found.result().summary();
    if (first != null && first.nanos() > 0 && summary.tally.runs == 0 && isOnlyLate(summary)) {
      return first.judgement();
    } else if (first != null
        && early != null
        && runs.subject == atFirst
        && found.failure() == null) {
      return first
          .judgement()
          .remarking(
              "this did not happen again, so it depends on something that the seed does not fix");
    } else if (first != null && first.hasPassed()) {
      summary.tally.runs += first.judgement().result().runs;
      runs.warnings.addAll(first.judgement().result().warnings);
      found.watched().follows(first.judgement().result().threads);
    }
    // A retrying template aborts its first attempt, and only its last one fails.
    if (found.abort() instanceof EngineTest.Missing && !test.isJupiter()
        || found.abort() != null && test.isOnlyInvocation) {
      runs.subject = new EngineTest(test, test.id.removeLastSegment(), List.of());
      found = runs.search(searches, time);
    }

    if (!test.isMarked() && found.result().summary().reason().contains(Embedded.NESTED)) {
      return Uncontrolled.judge(test).with(Rerun.AS_IT_IS);
    }
    Subject alone = runs.subject;
    Finding late = early != null ? null : found.failure();
    if (late != null && checks.failsInEveryOrder(late, found.watched().hasThreads())) {
      return EveryOrder.judge(test, runs.judge(found, null), late, options, terms.end);
    } else if (runs.subject != alone) {
      found = runs.search(searches, time);
    }
    Finding failure = found.failure();
    return failure == null || !terms.samples()
        ? runs.judge(found, null)
        : checks.judge(found, failure);
  }

  private Searches afterFirst(Survey first) {
    Searches rest =
        searches.with(Option.SEED, options.number(Option.SEED) + 1).expecting(first.nanos());
    return (options.has(Option.RUNS)
            ? rest.with(Option.RUNS, options.number(Option.RUNS) - 1)
            : rest)
        .knowing(first.learnt().isEmpty() ? null : LearntFile.parse(first.learnt(), ""));
  }

  /** Whether the time limit is all that the search has to tell of. */
  private static boolean isOnlyLate(Summary summary) {
    return summary.tally.findings.values().stream().allMatch(Deadline::hasCut);
  }

  /**
   * For a class whose tests have each passed alone. One may spoil another, and a runner may check
   * the class as a whole. Only a failure is a result.
   */
  Judgement runTogether() {
    return !runs.fails(Plans::calm)
        ? Judgement.skipped(test, new TestAbortedException("its tests pass together"))
        : runs.judge(
            runs.search(searches.with(Option.STALL, 0).with(Option.RUNS, 1), terms.share), null);
  }

  /** The ending of the run that a schedule file stands for; null unless that is a failure. */
  @Nullable Ending replay(String file) {
    Searches replaying = searches.with(Option.REPLAY, file);
    Schedule schedule = requireNonNull(replaying.schedule());
    long seed = replaying.settings().options.number(Option.SEED);
    return runs.experiment(
            replaying,
            harness ->
                harness
                    .run(() -> Plans.replay(harness.settings, seed, schedule.segments(), false))
                    .ending())
        .filter(ending -> ending.verdict() == Verdict.FAIL)
        .orElse(null);
  }
}
