package dev.serialize.internal.junit;

import dev.serialize.internal.embed.Searches;
import dev.serialize.internal.guide.Learnt;
import dev.serialize.internal.model.Limit;
import dev.serialize.internal.model.Verdict;
import dev.serialize.internal.options.Option;
import dev.serialize.internal.options.Options;
import dev.serialize.internal.options.Settings;
import dev.serialize.internal.result.Finding;
import dev.serialize.internal.session.Plans;
import dev.serialize.internal.session.RunResult;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/**
 * Tests let a sleep of seconds stand for slow work. Real work may be quick, and then end between
 * another thread's check and its next step. Under the default {@code stall} no run would show that,
 * so these runs hold a thread for the whole sleep.
 */
final class LongHolds {
  private static final long LONGEST = TimeUnit.SECONDS.toNanos(10);
  private static final int SEEDS_A_PLACE = 12;
  private static final int MAX_FAILURES = 3;

  private final TestRuns runs;
  private final Searches searches;
  private final Limit time;
  private long made;

  private LongHolds(TestRuns runs) {
    this.runs = runs;
    Limit end = runs.terms.end;
    Searches given = runs.terms.searches.with(Option.RESUME, false);
    if (runs.terms.options.nanos(Option.SHRINK) == 0) {
      // Only its cause tells whether a failure of these runs counts.
      long usual = Options.NONE.nanos(Option.SHRINK);
      given = given.with(Option.SHRINK, Math.max(0, Math.min(usual, end.nanosLeft() / 3)) + "ns");
    }
    searches = given;
    time = end == Limit.NONE ? Limit.ofTime(given.settings().options.nanos(Option.SHRINK)) : end;
  }

  /**
   * Takes the judgement of the test's search. It stands unless it is a pass, and these runs fail.
   */
  static Judgement after(TestRuns runs, Judgement passed) {
    Learnt learnt = runs.learnt;
    return learnt == null || !passed.isPlainPass() || !areAllowedBy(runs.terms.options)
        ? passed
        : new LongHolds(runs).judge(learnt, passed);
  }

  private Judgement judge(Learnt learnt, Judgement passed) {
    for (Searches failing : failures(learnt, passed.result().runs)) {
      Found found = runs.search(failing, time);
      Finding failure = found.failure();
      // Between two of its own looks, a test may well count on a sleep not to end.
      if (failure != null
          && failure.hasWindow
          && !runs.test.methodName.equals(failure.windowMethod)) {
        found.result().summary().tally.runs += passed.result().runs + made - 1;
        return runs.judge(found, null);
      }
    }
    return passed;
  }

  /** A user who sets {@code stall} has said how long a delay may be. */
  private static boolean areAllowedBy(Options options) {
    return !options.has(Option.STALL)
        && options.flag(Option.GUIDE)
        && options.is(Option.STRATEGY, "auto")
        && !options.is(Option.RUNS, "1");
  }

  /**
   * Returns a search of one run for each way to fail, the rarest first: the common ones come of the
   * delay alone.
   *
   * @param earlierRuns those of the test's search; these are at most as many
   */
  private List<Searches> failures(Learnt learnt, long earlierRuns) {
    Options options = searches.settings().options;
    long stall = options.nanos(Option.STALL);
    List<Learnt.LongHold> holds = learnt.longHolds(stall, LONGEST, SEEDS_A_PLACE);
    if (holds.isEmpty()) {
      return List.of();
    }
    Map<String, List<Learnt.LongHold>> failing = new LinkedHashMap<>();
    Limit limit = time.share(0.4).withCount(Math.min(holds.size(), earlierRuns));
    runs.experiment(
        searches,
        harness -> {
          for (; limit.allows(made); made++) {
            Learnt.LongHold hold = holds.get((int) made);
            Settings patient = new Settings(options.with(Option.STALL, stallFor(hold, stall)));
            RunResult result = harness.run(() -> Plans.sample(patient, hold.seed(), false));
            if (result.ending().verdict() == Verdict.FAIL) {
              failing
                  .computeIfAbsent(result.ending().signature(), unused -> new ArrayList<>())
                  .add(hold);
            }
          }
          return made;
        });
    return failing.values().stream()
        .sorted((one, other) -> one.size() - other.size())
        .limit(MAX_FAILURES)
        .map(alike -> alike.get(0))
        .map(
            hold ->
                searches
                    .with(Option.STALL, stallFor(hold, stall))
                    .with(Option.SEED, hold.seed())
                    .with(Option.RUNS, 1))
        .toList();
  }

  private static String stallFor(Learnt.LongHold hold, long usual) {
    return TimeUnit.NANOSECONDS.toMillis(hold.delay() + usual) + "ms";
  }
}
