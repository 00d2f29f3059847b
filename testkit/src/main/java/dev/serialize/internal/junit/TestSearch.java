package dev.serialize.internal.junit;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.campaign.Campaign;
import dev.serialize.internal.embed.SearchResult;
import dev.serialize.internal.embed.Searches;
import dev.serialize.internal.guide.Learnt;
import dev.serialize.internal.guide.LearntFile;
import dev.serialize.internal.model.Ending;
import dev.serialize.internal.model.Limit;
import dev.serialize.internal.model.Verdict;
import dev.serialize.internal.options.Option;
import dev.serialize.internal.options.Options;
import dev.serialize.internal.options.Settings;
import dev.serialize.internal.result.Finding;
import dev.serialize.internal.result.PairCoverage;
import dev.serialize.internal.result.Summary;
import dev.serialize.internal.runtime.Plan;
import dev.serialize.internal.schedule.Schedule;
import dev.serialize.internal.session.Deadline;
import dev.serialize.internal.session.Embedded;
import dev.serialize.internal.session.Plans;
import dev.serialize.internal.session.Subject;
import dev.serialize.internal.suite.TestResult;
import dev.serialize.internal.text.Text;
import dev.serialize.internal.text.UsageException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.junit.platform.engine.UniqueId;
import org.junit.platform.launcher.TestIdentifier;
import org.opentest4j.TestAbortedException;

/** Searches the schedules of one test, and tells a true failure from what only looks like one. */
final class TestSearch {
  static final String TIMING = Searches.PREFIX + "timing";

  /** To call a failure a timing failure must rest on a search of at least this long. */
  private static final long PROMPT_NANOS = TimeUnit.SECONDS.toNanos(2);

  /** A failure ends a test's search, so its cause may have more of a budget than is usual. */
  private static final long MOST_SHRINK_NANOS = TimeUnit.SECONDS.toNanos(30);

  /** So many seeds must fail before a test counts as failing in every order. */
  private static final int ORDERS = 30;

  /** A test that shows nothing new still has so much of its share: more budget buys more runs. */
  static final double PROBE_SHARE = 0.25;

  private final TestCase test;
  private final ClassLoader loader;
  private final Thread caller = Thread.currentThread();
  private final Searches searches;
  private final boolean timingFails;

  /** Whether the test itself says how many runs it wants. */
  private final boolean setsEffort;

  private final Limit end;

  /** The test's share of a budget, and the part of that for the present search. */
  private final Limit whole;

  private Limit share;
  private final List<String> warnings = new ArrayList<>();
  private TestSubject subject;

  /** Whether the budget decides how many runs the test gets. */
  private final boolean isBudgeted;

  /** What the latest search has learnt; null unless it has sampled. */
  private @Nullable Learnt learnt;

  TestSearch(TestCase test, Allowance allowance) {
    this.test = test;
    loader = test.type().getClassLoader();
    Options own = TestSelection.options(test.scopes());
    setsEffort = own.has(Option.RUNS) || own.has(Option.TIME);
    Options all = own.overriddenBy(Searches.properties());
    boolean isSampled = !Settings.isSearch(all.text(Option.STRATEGY)) && !all.has(Option.REPLAY);
    // With one seed for all, tests would else give their files the same random names.
    long salt = (test.type().getName() + "#" + test.methodName).hashCode();
    Searches given =
        new Searches(
            isSampled
                ? own.withDefault(Option.SEED, test.seed).withDefault(Option.SALT, salt)
                : own);
    Options options = given.settings().options;
    whole = setsEffort ? allowance.end() : allowance.share();
    share = whole;
    long most =
        options.has(Option.TIME)
            ? options.nanos(Option.TIME) + Campaign.CONFIRM_NANOS
            : Limit.ENDLESS;
    end = most < allowance.end().nanosLeft() ? Limit.ofTime(most) : allowance.end();
    if (end != Limit.NONE) {
      // Shrinking must leave time to tell what kind of failure it is.
      long nanos =
          options.has(Option.SHRINK) || !allowance.isLimited()
              ? Math.min(options.nanos(Option.SHRINK), end.nanosLeft() / 3)
              : Math.min(MOST_SHRINK_NANOS, end.nanosLeft() / 2);
      given = given.with(Option.SHRINK, Math.max(0, nanos) + "ns");
    }
    boolean isLimited = options.has(Option.RUNS) || options.has(Option.TIME);
    isBudgeted = allowance.isLimited() && !isLimited;
    searches =
        (isBudgeted ? given.with(Option.RUNS, Integer.MAX_VALUE) : given)
            .endingAt(end)
            .trusting(test.confirmed)
            .excusing(test.known::excuses);
    String timing = test.parameters.getOrDefault(TIMING, "");
    if (!List.of("", "fail", "warn").contains(timing)) {
      throw new UsageException(TIMING + " must be fail or warn, not '" + Text.plain(timing) + "'");
    }
    Budget.check(test.parameters.getOrDefault(Budget.PROPERTY, ""));
    Jobs.parse(test.parameters.getOrDefault(Jobs.PROPERTY, ""));
    timingFails = !timing.equals("warn");
    subject = test.subject();
    Progress.note("searching", test, () -> "");
  }

  /** The tests that a template or factory makes, each after its container; null if that fails. */
  @Nullable List<TestIdentifier> list() {
    EngineTest listing = EngineTest.listing(test);
    return passes(listing, Plans::calm) ? listing.made : null;
  }

  /**
   * Makes one run and explains nothing, unless the budget is not to decide the runs.
   *
   * @param fairNanos a run that is cut short sooner counts as not reached
   */
  Survey survey(long fairNanos) {
    if (setsEffort || !samples()) {
      return new Survey(Judgement.unreached(test), false, 0, null, "");
    }
    WatchedTest watched = new WatchedTest(subject);
    long start = System.nanoTime();
    SearchResult result =
        searches.runOnce(loader, watched, new Replays(test, searches.settings().options)::lines);
    long nanos = System.nanoTime() - start;
    boolean wasCut =
        result.summary().tally.runs == 0
            && isOnlyLate(result.summary())
            && !searches.settings().options.has(Option.TIME);
    if (wasCut && nanos < fairNanos) {
      return Survey.settled(Judgement.unreached(test));
    }
    Judgement judgement = judge(new Found(searches, result, watched), null);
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
            ? !watched.hasThreads() || searches.settings().options.is(Option.RUNS, "1")
            : result.summary().verdict() == Verdict.INCONCLUSIVE
                && !judgement.startsSearch()
                && watched.abort() == null;
    Finding failure = judgement.startsSearch() ? null : result.failure().orElse(null);
    return new Survey(judgement, isFinal, nanos, failure, "");
  }

  /** Searches for a part of the test's share, to see whether it needs the rest. */
  Survey probe(Survey first) {
    Judgement judgement = isBudgeted ? judgeAfter(first) : first.judgement();
    if (judgement == first.judgement()) {
      return first;
    }
    Learnt known = learnt;
    judgement = withLongHolds(judgement);
    PairCoverage pairs = judgement.result().pairs;
    return !judgement.isPlainPass() || known == null || pairs == null || pairs.isSettled()
        ? Survey.settled(judgement)
        : new Survey(judgement, false, first.nanos(), null, LearntFile.format(known, ""));
  }

  /** Takes what the runs before have shown, if there were any. */
  Judgement run(@Nullable Survey first) {
    if (first == null || !first.hasPassed() || !isBudgeted) {
      return withLongHolds(judgeAfter(first));
    }
    share = whole.share(PROBE_SHARE);
    Survey probed = first.learnt().isEmpty() ? probe(first) : first;
    share = whole;
    return probed.isFinal() || !whole.hasTime() ? probed.judgement() : judgeAfter(probed);
  }

  /** Tries the orders that need a thread to be held for longer than the default {@code stall}. */
  private Judgement withLongHolds(Judgement passed) {
    Learnt known = learnt;
    Options options = searches.settings().options;
    if (known == null || !passed.isPlainPass() || !LongHolds.areAllowedBy(options)) {
      return passed;
    }
    Limit time = end == Limit.NONE ? Limit.ofTime(options.nanos(Option.SHRINK)) : end;
    share = time;
    LongHolds holds = new LongHolds(searches.with(Option.RESUME, false), time);
    for (Searches failing : holds.failures(loader, subject, known, passed.result().runs)) {
      Found found = search(failing);
      Finding failure = found.failure();
      // Between two of its own looks, a test may well count on a sleep not to end.
      if (failure != null
          && failure.hasWindow
          && !failure.cause.contains("." + test.methodName + " (")) {
        found.result().summary().tally.runs += passed.result().runs + holds.runs() - 1;
        return judge(found, null);
      }
    }
    return passed;
  }

  private Judgement judgeAfter(@Nullable Survey first) {
    Options options = searches.settings().options;
    Subject atFirst = subject;
    Finding early = first == null ? null : first.failure();
    if (first != null
        && early != null
        && failsInEveryOrder(early, first.judgement().result().threads)) {
      return EveryOrder.judge(test, first.judgement(), early, options, end);
    }
    Found found = search(first != null && first.hasPassed() ? afterFirst(first) : searches);
    Summary summary = found.result().summary();
    if (first != null && first.nanos() > 0 && summary.tally.runs == 0 && isOnlyLate(summary)) {
      return first.judgement();
    } else if (first != null && early != null && subject == atFirst && found.failure() == null) {
      return first
          .judgement()
          .remarking(
              "this did not happen again, so it depends on something that the seed does not fix");
    } else if (first != null && first.hasPassed()) {
      summary.tally.runs += first.judgement().result().runs;
      warnings.addAll(first.judgement().result().warnings);
      found.watched().follows(first.judgement().result().threads);
    }
    // A retrying template aborts its first attempt, and only its last one fails.
    if (found.abort() instanceof EngineTest.Missing && !test.isJupiter()
        || found.abort() != null && test.isOnlyInvocation) {
      subject = new EngineTest(test, test.id.removeLastSegment(), List.of());
      found = search(searches);
    }

    if (!test.isMarked() && found.result().summary().reason().contains(Embedded.NESTED)) {
      return Uncontrolled.judge(test).with(Rerun.AS_IT_IS);
    }
    Subject alone = subject;
    Finding late = early != null ? null : found.failure();
    if (late != null && failsInEveryOrder(late, found.watched().hasThreads())) {
      return EveryOrder.judge(test, judge(found, null), late, options, end);
    } else if (subject != alone) {
      found = search(searches);
    }
    Finding failure = found.failure();
    if (failure == null || !samples()) {
      return judge(found, null);
    }
    if (isSpoiltByFirstRun(failure)) {
      failure.kind = "";
      failure.message =
          "the test cannot be repeated, since its first run leaves something behind, such as a file; then "
              + failure.message;
      return judge(found, null);
    }
    // A delay that only lets a thread into a window has shown a bug, and no mere impatience.
    if (failure.heldUp == 0 || failure.hasWindow || options.is(Option.RUNS, "1")) {
      return judge(found, null);
    }
    if (end != Limit.NONE) {
      share =
          Limit.ofTime(Math.min(end.nanosLeft() / 2, Math.max(PROMPT_NANOS, whole.nanosLeft())));
    }
    Found prompt = search(searches.with(Option.STALL, 0).with(Option.RESUME, false));
    Finding plainer = prompt.failure();
    // A failure that can be replayed is worth more than one that needs no delay.
    if (plainer != null && (plainer.repeats || !failure.repeats)) {
      return judge(prompt, null);
    }
    return prompt.result().summary().verdict() == Verdict.PASS && prompt.abort() == null
        ? judgeTiming(found, failure, prompt)
        : judge(found, null)
            .remarking(
                "its run held a thread up for "
                    + ShortestDelay.millis(failure.heldUp).toPlainString()
                    + " ms, and a search without delays came to no verdict");
  }

  private Searches afterFirst(Survey first) {
    Options options = searches.settings().options;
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

  /** If it only needs the other tests of its class, they become part of the subject instead. */
  private boolean failsInEveryOrder(Finding failure, boolean hasThreads) {
    // A method that is marked has been written to run on its own.
    boolean mayDepend = test.sharesMethod || !test.isMarked();
    if (!mayDepend
        || searches.schedule() != null
        || !fails(subject, Plans::calm)
        || needsOtherTests()) {
      return false;
    }
    Options options = searches.settings().options;
    long seed = options.number(Option.SEED);
    if (test.isMarked()
        || !samples()
        || options.is(Option.RUNS, "1")
        || failure.seed != seed
        || failure.hasWindow
        || !EveryOrder.appliesTo(failure)) {
      return false;
    }
    Limit orders =
        Limit.of(
            hasThreads ? ORDERS : 0, Math.min(options.nanos(Option.PATIENCE), end.nanosLeft() / 3));
    return searches
        .experiment(
            loader,
            new WatchedTest(subject),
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
      if (!others.isEmpty() && passes(together, Plans::calm)) {
        warnings.add("it fails on its own, so each run has also executed other tests of its class");
        subject = together;
        return true;
      }
    }
    return false;
  }

  /**
   * For a class whose tests have each passed alone. One may spoil another, and a runner may check
   * the class as a whole. Only a failure is a result.
   */
  Judgement runTogether() {
    return !fails(subject, Plans::calm)
        ? Judgement.skipped(test, new TestAbortedException("its tests pass together"))
        : judge(search(searches.with(Option.STALL, 0).with(Option.RUNS, 1)), null);
  }

  /** The ending of the run that a schedule file stands for; null unless that is a failure. */
  @Nullable Ending replay(String file) {
    Searches replaying = searches.with(Option.REPLAY, file);
    Schedule schedule = requireNonNull(replaying.schedule());
    long seed = replaying.settings().options.number(Option.SEED);
    return replaying
        .experiment(
            loader,
            new WatchedTest(subject),
            harness ->
                harness
                    .run(() -> Plans.replay(harness.settings, seed, schedule.segments(), false))
                    .ending())
        .filter(ending -> ending.verdict() == Verdict.FAIL)
        .orElse(null);
  }

  private boolean samples() {
    return !searches.settings().searches && searches.schedule() == null;
  }

  /** Whether the second run has failed, and the first, which passed, now fails too. */
  private boolean isSpoiltByFirstRun(Finding failure) {
    long first = searches.settings().options.number(Option.SEED);
    return failure.seed == first + 1
        && fails(subject, settings -> Plans.sample(settings, first, false));
  }

  /** A run that is cut short neither fails nor passes. */
  private boolean fails(Subject tried, Function<Settings, Plan> plan) {
    return searches
        .experiment(
            loader,
            new WatchedTest(tried),
            harness -> {
              // As in the first run under a budget, with which this one may be compared.
              harness.excuseStrandedThreads();
              return harness.run(() -> plan.apply(harness.settings)).ending().verdict()
                  == Verdict.FAIL;
            })
        .orElse(false);
  }

  private boolean passes(Subject tried, Function<Settings, Plan> plan) {
    WatchedTest watched = new WatchedTest(tried);
    return searches
            .experiment(
                loader,
                watched,
                harness -> harness.run(() -> plan.apply(harness.settings)).passed())
            .orElse(false)
        && watched.abort() == null;
  }

  private Found search(Searches how) {
    WatchedTest watched = new WatchedTest(subject);
    Limit time = share;
    Progress.note("searching", test, watched::describe);
    BooleanSupplier hasEnough =
        () -> samples() && !setsEffort && !watched.hasThreads() || !time.hasTime();
    Replays replays = new Replays(test, how.settings().options);
    Path jvm = how.settings().options.path(Option.OUT).resolve(test.type().getName() + ".args");
    SearchResult result =
        how.replayedBy(TestMain.command(jvm, subject))
            .conduct(
                loader,
                watched,
                fileName(),
                () -> hasEnough.getAsBoolean() || watched.isHopeless() || caller.isInterrupted(),
                watched::noteProgress,
                replays::lines);
    learnt = how.learnt();
    if (how.schedule() != null || result.failure().isPresent()) {
      describeJvm(jvm);
    }
    Summary summary = result.summary();
    boolean isSettled = isBudgeted && summary.pairs != null && summary.pairs.isSettled();
    if (samples()
        && summary.tally.runs > 0
        && (hasEnough.getAsBoolean() || !end.hasTime() || isSettled && !caller.isInterrupted())) {
      summary.cutShort = "";
    }
    return new Found(how, result, watched);
  }

  /** Writes what the launcher needs, besides a schedule, to start the test. */
  private void describeJvm(Path file) {
    try {
      Files.createDirectories(requireNonNull(file.toAbsolutePath().getParent()));
      JobMain.Setup.ofThisJvm(loader).writeForLauncher(file, test.parameters);
    } catch (IOException e) {
      warnings.add(String.valueOf(UsageException.of("write", file, e).getMessage()));
    }
  }

  private String fileName() {
    String numbers =
        test.id.toString().replaceAll("(?s).*?(?::#(\\d+)]|$)", "$1.").replaceAll("\\.+$", "");
    return test.type().getName()
        + "."
        + (test.isJupiter() && test.method != null ? test.methodName : test.name)
        + (numbers.isEmpty() ? "" : "." + numbers);
  }

  private Judgement judgeTiming(Found found, Finding failure, Found prompt) {
    long runs = found.result().summary().tally.runs;
    long nanos =
        searches
            .experiment(
                loader,
                new WatchedTest(subject),
                harness -> ShortestDelay.find(harness, failure, runs, end))
            .orElse(failure.heldUp);
    String remark = ShortestDelay.describe(nanos, failure.delay, test.type());
    Judgement failed = judge(found, remark);
    TestResult result = failed.result();
    result.delayMillis = ShortestDelay.millis(nanos).doubleValue();
    if (timingFails) {
      return failed;
    }
    Judgement passed = judge(prompt, null);
    result.verdict = passed.result().verdict;
    result.runs = passed.result().runs;
    result.pairs = passed.result().pairs;
    result.warnings = passed.result().warnings;
    result.warnings.add(remark);
    return new Judgement(result, null, failed.rerun());
  }

  private Judgement judge(Found found, @Nullable String remark) {
    String part =
        subject instanceof EngineTest engine
                && engine.failedPart != null
                && !test.name.endsWith(engine.failedPart)
            ? "in " + Text.plain(engine.failedPart) + ": "
            : "";
    return found.judge(test, warnings, part, remark).with(Rerun.of(subject, found));
  }
}
