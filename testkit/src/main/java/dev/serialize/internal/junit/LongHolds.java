package dev.serialize.internal.junit;

import dev.serialize.internal.embed.Searches;
import dev.serialize.internal.guide.Learnt;
import dev.serialize.internal.model.Limit;
import dev.serialize.internal.model.Verdict;
import dev.serialize.internal.options.Option;
import dev.serialize.internal.options.Options;
import dev.serialize.internal.options.Settings;
import dev.serialize.internal.session.Plans;
import dev.serialize.internal.session.RunResult;
import dev.serialize.internal.session.Subject;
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

  private final Searches searches;
  private final Limit time;
  private long runs;

  /** Takes the time for these runs, and for explaining their failures. */
  LongHolds(Searches searches, Limit time) {
    this.searches = searches;
    this.time = time;
  }

  /** A user who sets {@code stall} has said how long a delay may be. */
  static boolean areAllowedBy(Options options) {
    return !options.has(Option.STALL)
        && options.flag(Option.GUIDE)
        && options.is(Option.STRATEGY, "auto")
        && !options.is(Option.RUNS, "1");
  }

  long runs() {
    return runs;
  }

  /**
   * Returns a search of one run for each way to fail, the rarest first: the common ones come of the
   * delay alone.
   *
   * @param earlierRuns those of the test's search; these are at most as many
   */
  List<Searches> failures(ClassLoader loader, Subject test, Learnt learnt, long earlierRuns) {
    Options options = searches.settings().options;
    long stall = options.nanos(Option.STALL);
    List<Learnt.LongHold> holds = learnt.longHolds(stall, LONGEST, SEEDS_A_PLACE);
    if (holds.isEmpty()) {
      return List.of();
    }
    Map<String, List<Learnt.LongHold>> failing = new LinkedHashMap<>();
    Limit limit = time.share(0.4).withCount(Math.min(holds.size(), earlierRuns));
    searches.experiment(
        loader,
        new WatchedTest(test),
        harness -> {
          for (; limit.allows(runs); runs++) {
            Learnt.LongHold hold = holds.get((int) runs);
            Settings patient = new Settings(options.with(Option.STALL, stallFor(hold, stall)));
            RunResult result = harness.run(() -> Plans.sample(patient, hold.seed(), false));
            if (result.ending().verdict() == Verdict.FAIL) {
              failing
                  .computeIfAbsent(result.ending().signature(), unused -> new ArrayList<>())
                  .add(hold);
            }
          }
          return runs;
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
