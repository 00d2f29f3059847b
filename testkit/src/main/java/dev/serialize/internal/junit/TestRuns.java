package dev.serialize.internal.junit;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.embed.SearchResult;
import dev.serialize.internal.embed.Searches;
import dev.serialize.internal.guide.Learnt;
import dev.serialize.internal.model.Limit;
import dev.serialize.internal.model.Verdict;
import dev.serialize.internal.options.Option;
import dev.serialize.internal.options.Settings;
import dev.serialize.internal.result.Summary;
import dev.serialize.internal.runtime.Plan;
import dev.serialize.internal.session.Harness;
import dev.serialize.internal.session.Plans;
import dev.serialize.internal.session.Subject;
import dev.serialize.internal.text.Text;
import dev.serialize.internal.text.UsageException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Makes the searches and the single runs of one test, and gives a search its judgement. */
final class TestRuns {
  final TestCase test;
  final TestTerms terms;
  final List<String> warnings = new ArrayList<>();

  /** What a run executes. A test that cannot run alone gets another one. */
  TestSubject subject;

  /** What the latest search has learnt; null unless it has sampled. */
  @Nullable Learnt learnt;

  private final ClassLoader loader;
  private final Thread caller = Thread.currentThread();

  TestRuns(TestCase test, TestTerms terms) {
    this.test = test;
    this.terms = terms;
    loader = test.type().getClassLoader();
    subject = test.subject();
  }

  /** Makes the run of the first seed, and explains nothing. */
  Found once() {
    WatchedTest watched = new WatchedTest(subject);
    SearchResult result =
        terms.searches.runOnce(loader, watched, new Replays(test, terms.options)::lines);
    return new Found(terms.searches, result, watched);
  }

  /** Makes runs of the caller's choosing. Empty if one gets stuck. */
  <T> Optional<T> experiment(Searches how, Function<Harness, T> runs) {
    return how.experiment(loader, new WatchedTest(subject), runs);
  }

  /** A run that is cut short neither fails nor passes. */
  boolean fails(Function<Settings, Plan> plan) {
    return experiment(
            terms.searches,
            harness -> {
              // As in the first run under a budget, with which this one may be compared.
              harness.excuseStrandedThreads();
              return harness.run(() -> plan.apply(harness.settings)).ending().verdict()
                  == Verdict.FAIL;
            })
        .orElse(false);
  }

  /** Whether the run in which no thread is preempted executes the test, and passes. */
  boolean passesCalmly(Subject tried) {
    WatchedTest watched = new WatchedTest(tried);
    return terms
            .searches
            .experiment(
                loader,
                watched,
                harness -> harness.run(() -> Plans.calm(harness.settings)).passed())
            .orElse(false)
        && watched.abort() == null;
  }

  /** Begins no run after the time. */
  Found search(Searches how, Limit time) {
    WatchedTest watched = new WatchedTest(subject);
    Progress.note("searching", test, watched::describe);
    BooleanSupplier hasEnough =
        () -> terms.samples() && !terms.setsEffort && !watched.hasThreads() || !time.hasTime();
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
    boolean isSettled = terms.isBudgeted && summary.pairs != null && summary.pairs.isSettled();
    if (terms.samples()
        && summary.tally.runs > 0
        && (hasEnough.getAsBoolean()
            || !terms.end.hasTime()
            || isSettled && !caller.isInterrupted())) {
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

  Judgement judge(Found found, @Nullable String remark) {
    String part =
        subject instanceof EngineTest engine
                && engine.failedPart != null
                && !test.name.endsWith(engine.failedPart)
            ? "in " + Text.plain(engine.failedPart) + ": "
            : "";
    return found.judge(test, warnings, part, remark).with(Rerun.of(subject, found));
  }
}
