package dev.serialize.internal.junit;

import dev.serialize.internal.embed.SearchResult;
import dev.serialize.internal.embed.Searches;
import dev.serialize.internal.model.Limit;
import dev.serialize.internal.model.Verdict;
import dev.serialize.internal.options.Option;
import dev.serialize.internal.options.Options;
import dev.serialize.internal.options.Settings;
import dev.serialize.internal.report.SummaryJson;
import dev.serialize.internal.result.Finding;
import dev.serialize.internal.result.Summary;
import dev.serialize.internal.result.Tally;
import dev.serialize.internal.runtime.Plan;
import dev.serialize.internal.session.Embedded;
import dev.serialize.internal.session.Plans;
import dev.serialize.internal.session.RunResult;
import dev.serialize.internal.session.Subject;
import dev.serialize.internal.suite.TestResult;
import dev.serialize.internal.text.Text;
import dev.serialize.internal.text.UsageException;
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

  /** In place of a share of the budget: the options alone say when to stop. */
  static final long NO_BUDGET = -1;

  private static final long PROMPT_NANOS = TimeUnit.SECONDS.toNanos(2);
  private static final long PROGRESS_NANOS = TimeUnit.SECONDS.toNanos(15);

  /** The end of one search. */
  private record Found(Searches searches, SearchResult result, WatchedTest watched) {
    @Nullable Finding failure() {
      return result.failure().orElse(null);
    }

    @Nullable TestAbortedException abort() {
      return result.summary().tally.findings.isEmpty() ? watched.abort() : null;
    }
  }

  private final TestCase test;
  private final ClassLoader loader;
  private final Thread caller = Thread.currentThread();
  private final Searches searches;
  private final boolean timingFails;

  /** Whether the test itself says how many runs it wants. */
  private final boolean setsEffort;

  private long share;
  private final List<String> warnings = new ArrayList<>();
  private Subject subject;
  private long lastShown = System.nanoTime();

  /** Takes the real time that the test may have. */
  TestSearch(TestCase test, long share) {
    this.test = test;
    loader = test.type().getClassLoader();
    Options own = TestSelection.options(test.scopes());
    setsEffort = own.has(Option.RUNS) || own.has(Option.TIME);
    this.share = setsEffort ? NO_BUDGET : share;
    Options all = own.overriddenBy(Searches.properties());
    boolean isSampled = !Settings.isSearch(all.text(Option.STRATEGY)) && !all.has(Option.REPLAY);
    Searches given = new Searches(isSampled ? own.withDefault(Option.SEED, test.seed) : own);
    Options options = given.settings().options;
    boolean isLimited = options.has(Option.RUNS) || options.has(Option.TIME);
    searches = share == NO_BUDGET || isLimited ? given : given.with(Option.RUNS, Integer.MAX_VALUE);
    String timing = test.parameters.getOrDefault(TIMING, "");
    if (!List.of("", "fail", "warn").contains(timing)) {
      throw new UsageException(TIMING + " must be fail or warn, not '" + Text.plain(timing) + "'");
    }
    Budget.check(test.parameters.getOrDefault(Budget.PROPERTY, ""));
    timingFails = !timing.equals("warn");
    PlainTest plain = PlainTest.of(test);
    subject = plain != null ? plain : new EngineTest(test, test.id, List.of());
  }

  /** The tests that a template or factory makes, each after its container; null if that fails. */
  @Nullable List<TestIdentifier> list() {
    EngineTest listing = EngineTest.listing(test);
    return passes(listing, Plans::calm) ? listing.made : null;
  }

  /** Makes one run, unless the budget is not to decide the runs. Only a pass is a verdict. */
  Judgement survey() {
    if (setsEffort || !samples()) {
      return Judgement.skipped(test, new TestAbortedException("its options say how to search it"));
    }
    WatchedTest watched = new WatchedTest(subject);
    Summary summary = new Summary(new Tally());
    long seed = searches.settings().options.number(Option.SEED);
    if (!searches
        .experiment(
            loader,
            watched,
            harness -> {
              RunResult result = harness.run(() -> Plans.sample(harness.settings, seed, false));
              harness.addWarnings(result, summary.tally);
              return result.passed();
            })
        .orElse(false)) {
      return Judgement.skipped(test, new TestAbortedException("it needs a search of its own"));
    }
    summary.tally.runs = 1;
    return judge(
        new Found(searches, new SearchResult(summary, null, finding -> List.of()), watched), null);
  }

  Judgement run() {
    Found found = search(searches);
    // A retrying template aborts its first attempt, and only its last one fails.
    if (found.abort() instanceof EngineTest.Missing && !test.isJupiter()
        || found.abort() != null && test.isOnlyInvocation) {
      subject = new EngineTest(test, test.id.removeLastSegment(), List.of());
      found = search(searches);
    }

    if (!test.isMarked() && found.result.summary().reason().contains(Embedded.NESTED)) {
      return runOutside();
    }
    // A method that is marked has been written to run on its own.
    boolean mayDepend = test.sharesMethod || !test.isMarked();
    if (found.failure() != null && mayDepend && searches.schedule() == null && needsOtherTests()) {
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
    if (failure.heldUp == 0
        || failure.hasWindow
        || searches.settings().options.is(Option.RUNS, "1")) {
      return judge(found, null);
    }
    // To call it a timing failure must rest on more than what is left of a budget.
    share = share == NO_BUDGET ? share : Math.max(share, PROMPT_NANOS);
    Found prompt = search(searches.with(Option.STALL, 0));
    if (prompt.failure() != null) {
      return judge(prompt, null);
    }
    return prompt.result.summary().verdict() == Verdict.PASS && prompt.abort() == null
        ? judgeTiming(found, failure, prompt)
        : judge(found, null);
  }

  /** Changes the subject if the test fails alone, and passes among the others of its class. */
  private boolean needsOtherTests() {
    if (passes(subject, Plans::calm)) {
      return false;
    }
    for (List<UniqueId> others : List.of(test.predecessors(), List.of(test.classId()))) {
      Subject together = new EngineTest(test, test.id, others);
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
    return passes(subject, Plans::calm)
        ? Judgement.skipped(test, new TestAbortedException("its tests pass together"))
        : judge(search(searches.with(Option.STALL, 0).with(Option.RUNS, 1)), null);
  }

  /** For a test that calls Serialize itself. */
  private Judgement runOutside() {
    TestResult result = Judgement.resultOf(test, Verdict.PASS.label());
    result.runs = 1;
    result.threads = true;
    result.warnings.add("it makes a search of its own, so it was executed once, as it is");
    try {
      new EngineTest(test, test.id, List.of()).in(loader).run();
      return new Judgement(result, null);
    } catch (TestAbortedException abort) {
      return Judgement.skipped(test, abort);
    } catch (Throwable failure) {
      result.verdict = Verdict.FAIL.label();
      result.text = failure.toString();
      result.message = result.text.lines().findFirst().orElse("");
      return new Judgement(result, failure);
    }
  }

  private boolean samples() {
    return !searches.settings().searches && searches.schedule() == null;
  }

  /** Whether the second run has failed, and the first, which passed, now fails too. */
  private boolean isSpoiltByFirstRun(Finding failure) {
    long first = searches.settings().options.number(Option.SEED);
    return failure.seed == first + 1
        && !passes(subject, settings -> Plans.sample(settings, first, false));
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
    Limit time = share == NO_BUDGET ? Limit.NONE : Limit.ofTime(share);
    BooleanSupplier hasEnough =
        () -> samples() && !setsEffort && !watched.hasThreads() || !time.hasTime();
    Replays replays = new Replays(test, how.settings().options);
    SearchResult result =
        how.conduct(
            loader,
            watched,
            fileName(),
            () -> {
              showProgress(watched);
              return hasEnough.getAsBoolean() || watched.isHopeless() || caller.isInterrupted();
            },
            replays::lines);
    Summary summary = result.summary();
    if (samples() && summary.timeUp.isEmpty() && hasEnough.getAsBoolean()) {
      summary.cutShort = "";
    }
    return new Found(how, result, watched);
  }

  private void showProgress(WatchedTest watched) {
    if (System.nanoTime() - lastShown > PROGRESS_NANOS) {
      lastShown = System.nanoTime();
      Build.say(
          "serialize: still searching "
              + Text.plain(test.type().getName() + "." + test.name)
              + ", after "
              + Text.count(watched.count(), "run"));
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
    long runs = found.result.summary().tally.runs;
    long nanos =
        searches
            .experiment(
                loader,
                new WatchedTest(subject),
                harness -> ShortestDelay.find(harness, failure, runs))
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
    result.warnings = passed.result().warnings;
    result.warnings.add(remark);
    return new Judgement(result, null);
  }

  private Judgement judge(Found found, @Nullable String remark) {
    Summary summary = found.result.summary();
    TestAbortedException abort = found.abort();
    if (abort instanceof EngineTest.Missing) {
      summary.cutShort = String.valueOf(abort.getMessage());
    } else if (abort != null) {
      return Judgement.skipped(test, abort);
    }
    warnings.forEach(summary.tally::warn);
    SummaryJson.write(summary, searches.settings().options);
    TestResult result = Judgement.resultOf(test, summary.verdict().label());
    result.runs = summary.tally.runs;
    result.threads = found.watched.hasThreads();
    result.warnings.addAll(summary.tally.warnings.values());
    if (summary.verdict() == Verdict.PASS) {
      result.coverage =
          summary.details.getOrDefault("coverage", "").lines().findFirst().orElse(null);
      return new Judgement(result, null);
    }
    String part =
        subject instanceof EngineTest engine
                && engine.failedPart != null
                && !test.name.endsWith(engine.failedPart)
            ? "in " + Text.plain(engine.failedPart) + ": "
            : "";
    result.text = (remark == null ? "" : remark + "\n") + part + found.result.report();
    result.message = summary.reason();
    Finding failure = found.failure();
    if (failure != null) {
      result.message = part + (remark != null ? remark : failure.kind + ": " + failure.message);
      result.replay = new Replays(test, found.searches.settings().options).command(failure);
      result.cause = failure.cause.isEmpty() ? null : failure.cause;
      result.report = absolute(failure.report);
      result.schedule = absolute(failure.schedule);
    }
    Throwable cause = found.result.thrown();
    AssertionError error = new AssertionError(result.text, cause);
    // Build tools show where it was thrown, and its own frames are only the launcher's.
    error.setStackTrace(cause == null ? new StackTraceElement[0] : cause.getStackTrace());
    return new Judgement(result, error);
  }

  private static @Nullable String absolute(String path) {
    return path.isEmpty() ? null : Path.of(path).toAbsolutePath().toString();
  }
}
