package dev.serialize.internal.session;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.analysis.Analysis;
import dev.serialize.internal.bridge.LinkHooks;
import dev.serialize.internal.engine.ThreadEngine;
import dev.serialize.internal.jdk.Compilers;
import dev.serialize.internal.jdk.JdkCheck;
import dev.serialize.internal.model.Ending;
import dev.serialize.internal.model.FailureKind;
import dev.serialize.internal.model.Gap;
import dev.serialize.internal.model.Listener;
import dev.serialize.internal.model.Names;
import dev.serialize.internal.model.Rules;
import dev.serialize.internal.model.Verdict;
import dev.serialize.internal.model.Watches;
import dev.serialize.internal.options.Option;
import dev.serialize.internal.options.Options;
import dev.serialize.internal.options.Settings;
import dev.serialize.internal.report.FailureReport;
import dev.serialize.internal.result.Finding;
import dev.serialize.internal.result.Tally;
import dev.serialize.internal.rewrite.Checksum;
import dev.serialize.internal.rewrite.Scope;
import dev.serialize.internal.rewrite.Transformer;
import dev.serialize.internal.runtime.Plan;
import dev.serialize.internal.runtime.Program;
import dev.serialize.internal.runtime.Run;
import dev.serialize.internal.runtime.Runner;
import dev.serialize.internal.schedule.Replay;
import dev.serialize.internal.schedule.Schedule;
import dev.serialize.internal.search.PrefixStrategy;
import dev.serialize.internal.strategy.RoundRobin;
import dev.serialize.internal.terminal.Commands;
import dev.serialize.internal.text.Text;
import dev.serialize.internal.text.UsageException;
import dev.serialize.internal.world.MirrorLoader;
import dev.serialize.internal.world.Singletons;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.LongPredicate;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Runs one subject under any plan, each time in a fresh world. */
public final class Harness {
  private static final String NEWER_JDK = JdkCheck.warning();

  public final Settings settings;
  public final Deadline deadline;

  private final Runner runner;
  private final Transformer transformer;
  private final Subject subject;
  private ClassLoader loader;
  private boolean alwaysReload;

  /** The names of the generated classes for which a run had to be made again. */
  private final List<String> clashes = new ArrayList<>();

  /** The signatures of the failures that have also come at real speed. */
  private Set<String> confirmed = new HashSet<>();

  /** See {@link #threadsThatEnd}. Null until a test has left a thread waiting. */
  private @Nullable LongPredicate meantToEnd;

  /** See {@link #follow}. */
  private @Nullable Schedule followed;

  private @Nullable Predicate<String> excused;
  private @Nullable Program program;
  private @Nullable Streams streams;

  /** The latest run, until the next one has the JVM cleaned up after it. */
  private @Nullable Run previous;

  private long runs;

  public Harness(
      Settings settings,
      Runner runner,
      Transformer transformer,
      ClassLoader loader,
      Subject subject) {
    this.settings = settings;
    this.runner = runner;
    this.transformer = transformer;
    this.loader = loader;
    this.subject = subject;
    deadline = new Deadline(settings.options);
    alwaysReload = settings.options.is(Option.ISOLATION, "loader");
    runner.configure(settings.options);
    runner.setAwaitsThreads(!(subject instanceof Subject.Test));
    runner.setMayExit(subject.mayExit());
    transformer.setLastingLoader(loader);
    transformer.setCache(settings.options.text(Option.CACHE), Commands.jar());
  }

  public static Scope scope(Settings settings) {
    Options options = settings.options;
    return new Scope(
        settings.needsPlainAccesses(),
        settings.searches,
        options.patterns(Option.INCLUDE),
        options.patterns(Option.EXCLUDE),
        options.patterns(Option.IGNORE),
        settings.memory);
  }

  /** Prepares for many runs: on the engine that the options ask for, with their output kept. */
  public void repeatInto(Streams captured) {
    streams = captured;
    Compilers.spareRewriter();
    Options options = settings.options;
    // A debugger knows nothing of fibers, and its agent crashes the JVM on one.
    if (!runner.useFibers(!options.is(Option.ENGINE, "threads") && !Debugger.isPresent())
        && options.is(Option.ENGINE, "fibers")) {
      throw new UsageException(
          "engine fibers needs JDK 21 or later, and this is JDK " + Runtime.version().feature());
    }
  }

  /** Lets the user see what the runs print, as they print it. */
  void echo() {
    requireNonNull(streams).echoes = true;
  }

  /** See {@link Runner#welcomeOutsiders}. */
  void welcomeOutsiders(Consumer<String> say) {
    runner.welcomeOutsiders(say);
  }

  public String engine() {
    return runner.usesFibers() ? "fibers" : "threads";
  }

  /** Whether no run has been made in this JVM. */
  public boolean isFresh() {
    return runs == 0;
  }

  /** Keeps those signatures in this set, which other harnesses of the same subject use too. */
  public void trust(Set<String> signatures) {
    confirmed = signatures;
  }

  /** Takes the signature of a failure that is known to come at real speed too. */
  public void trust(String signature) {
    confirmed.add(signature);
  }

  /** Whether the run has failed after its clock skipped, so that it may have timed out falsely. */
  boolean isInDoubt(RunResult result) {
    return result.ending().verdict() == Verdict.FAIL
        && result.run().scheduler.pace.skipped() > 0
        && !confirmed.contains(result.ending().signature())
        && !(result.plan().strategy() instanceof Replay);
  }

  /** Lets a run count as a pass if its failure has one of these lasting names. */
  public void excuse(Predicate<String> names) {
    excused = names;
  }

  /** Takes a source of plans, because a run may have to be made again. */
  public RunResult run(Supplier<Plan> plans) {
    RunResult result = runBeyondDoubt(plans);
    return result.ending().verdict() == Verdict.FAIL
            && excused != null
            && excused.test(Finding.lastingName(result.ending()))
        ? new RunResult(result.plan(), result.run(), Ending.PASS)
        : result;
  }

  /** A failure that is in doubt gives way to the run at real speed, unless that fails alike. */
  private RunResult runBeyondDoubt(Supplier<Plan> plans) {
    RunResult result = rerun(plans);
    if (meantToEnd == null && result.passed() && result.run().hasStrandedThread()) {
      meantToEnd = threadsThatEnd()::contains;
      result = rerun(plans);
    }
    if (!isInDoubt(result)) {
      return result;
    }
    RunResult real = rerun(() -> plans.get().atRealSpeed());
    if (!real.endsLike(result.ending())) {
      boolean mayBeSpoilt = real.ending().verdict() == Verdict.FAIL && result.run().hasWrittenFiles;
      return !mayBeSpoilt
          ? real
          : new RunResult(
              real.plan(),
              real.run(),
              Ending.inconclusive(
                  "the run failed while its clock skipped ahead ("
                      + result.ending().message()
                      + "), and in another way at real speed ("
                      + real.ending().message()
                      + "). The first may have left files behind; remove those, and set step-cost=real"));
    }
    trust(real.ending().signature());
    // The shorter of the two is the one to shrink and to show.
    return rerun(plans);
  }

  /**
   * By lineage: those that end when none is preempted. There are none if that run strands a thread
   * too, since it may be chance which of several is left.
   */
  private Set<Long> threadsThatEnd() {
    RunResult calm = rerun(() -> Plans.of(settings, 1, Rules.Mode.SAMPLE, new RoundRobin(), false));
    return calm.run().scheduler.threads.all().stream()
        .filter(task -> calm.passed() && !calm.run().hasStrandedThread() && task.hasEnded())
        .map(task -> task.lineage)
        .collect(Collectors.toSet());
  }

  /** Spares the two further runs that it takes to judge a thread which a test has left waiting. */
  public void excuseStrandedThreads() {
    meantToEnd = lineage -> false;
  }

  /**
   * Spares those runs too. A thread that is left waiting is then a failure only if it is the
   * schedule's own, for which a search has made them.
   */
  void follow(Schedule schedule) {
    followed = schedule;
    if (subject instanceof Subject.Test) {
      meantToEnd = lineage -> schedule.failure().equals(FailureKind.DORMANCY.label());
    }
  }

  /** See {@link Runner#isUsedSpoilt}. */
  boolean isUsedSpoilt() {
    return runner.isUsedSpoilt();
  }

  /**
   * As {@link #run}, and takes each failure as it comes. A run is still begun again if fibers
   * cannot carry it, or if its loader cannot take a class that it generates.
   */
  RunResult rerun(Supplier<Plan> plans) {
    RunResult result = attempt(plans.get(), false);
    if (loader instanceof MirrorLoader mirror && mirror.clash() != null) {
      clashes.add(mirror.clash());
      alwaysReload |= clashes.size() > 1;
      result = attempt(plans.get(), false);
    }
    return result.run().wasPinned() ? attempt(plans.get(), true) : result;
  }

  /** For a plan that cannot be made twice, on threads if it says so. */
  public RunResult attempt(Plan plan, boolean onThreads) {
    cleanUp();
    if (loader instanceof MirrorLoader mirror) {
      loader = mirror.forNextRun();
      program = loader == mirror ? program : null;
      transformer.setLastingLoader(loader);
    }
    boolean reload = alwaysReload || transformer.limits.whyNewLoader() != null && runs > 0;
    ClassLoader classes = reload ? new MirrorLoader(loader, scope(settings)) : loader;
    LinkHooks.mirror = classes instanceof MirrorLoader ? classes : null;
    if (program == null || reload) {
      program = subject.in(classes);
    }
    if (runs == 0) {
      // By now the rewriter has loaded all that it needs of the JDK.
      transformer.catchUp();
    }
    if (streams != null) {
      streams.reset();
      Singletons.resetPoolNumbers();
    }
    // Of a search, the first run's; of a failure, which is run again in a new JVM, that one's.
    runner.setProbes(
        runs == 0 && settings.options.has(Option.PROBES)
            ? settings.options.path(Option.PROBES)
            : null);
    runner.setMeantToEnd(meantToEnd);
    runs++;
    deadline.runBegins();
    Run run = runner.run(program, classes, plan, onThreads);
    previous = run;
    if (settings.searches && !transformer.limits.reductions().isEmpty()) {
      run.scheduler.gaps.add(Gap.OUT_OF_REACH, "a method lacks some of its switch points");
    }
    if (settings.searches && run.hasGivenUpStaleReads()) {
      run.scheduler.gaps.add(Gap.OUT_OF_REACH, "the later part of a run had no stale reads");
    }
    Ending ending = runner.verdict(run);
    if (ending.isAfterTest() && followed != null && !followed.endsIn(ending)) {
      ending = Ending.PASS;
    }
    Ending strayed =
        ending.verdict() == Verdict.PASS && plan.strategy() instanceof PrefixStrategy strategy
            ? strategy.unfinished()
            : null;
    RunResult result = new RunResult(plan, run, strayed != null ? strayed : ending);
    if (!result.wasCut() && !isInDoubt(result)) {
      deadline.runHasEnded();
    }
    return result;
  }

  /** The finding for the latest run, which was cut short; null if that shows nothing. */
  public @Nullable Finding findingOfCut(RunResult cut) {
    String suspicion = deadline.suspicionOf(cut.run());
    if (suspicion == null) {
      return null;
    }
    Ending ending =
        Ending.inconclusive(suspicion).adding(cut.lingering()).with(cut.ending().suspended());
    Finding finding = Finding.of(ending, cut.plan().seed());
    finding.text = FailureReport.of(ending, cut.run().scheduler.threads.all(), new Names());
    finding.output = transcript();
    return finding;
  }

  /** Undoes what the latest run did to the JVM. */
  public void cleanUp() {
    if (previous != null) {
      runner.cleanUp(previous);

      previous = null;
    }
  }

  /** Of the program's class files, by the names of the classes. One that has no file gets 0. */
  Map<String, Long> checksums(List<String> classes) {
    Map<String, Long> checksums = new HashMap<>();
    for (String name : classes) {
      try (InputStream in = loader.getResourceAsStream(name.replace('.', '/') + ".class")) {
        checksums.put(name, in == null ? 0 : Checksum.of(in.readAllBytes()));
      } catch (IOException unreadable) {
        checksums.put(name, 0L);
      }
    }
    return checksums;
  }

  /** The latest run's standard output. */
  public String output() {
    return streams == null ? "" : streams.output();
  }

  /** All that the latest run printed. */
  public String transcript() {
    return streams == null ? "" : streams.transcript();
  }

  /** Adds what the user should know of a run, other than its verdict. */
  public void addWarnings(RunResult result, Tally tally) {
    Run run = result.run();
    if (!run.warnings.isEmpty()) {
      run.warnings.forEach(tally::warn);
    }
    if (!run.scheduler.gaps.isEmpty()) {
      run.scheduler.gaps.warnings().forEach(tally::warn);
    }
    for (Listener listener : result.plan().listeners()) {
      if (listener instanceof Analysis analysis) {
        analysis.addWarnings(tally);
      }
    }
    if (run.scheduler.watches.isUsed() && result.passed()) {
      run.scheduler.watches.all().stream()
          .map(Watches.Watch::doubt)
          .filter(doubt -> !doubt.isEmpty())
          .forEach(tally::warn);
    }
    if (run.hasGivenUpStaleReads() && settings.options.has(Option.MEMORY)) {
      tally.warn(
          "the later part of a run had no stale reads, because it was very long, had thousands of threads, collected garbage or was a simulation");
    }
    String spared = run.scheduler.faults.onlySpared();
    if (spared != null) {
      tally.warn(
          "faults-at",
          "a run could meet no fault, because 'faults-at' names none of its ports and files, such as "
              + Text.plain(spared));
    }
    String influence = run.scheduler.outside.influence();
    if (influence != null) {
      tally.warn("outside", "seed " + result.plan().seed() + " may not repeat: " + influence);
    }
  }

  /** Adds what the user should know of the classes. */
  public void addWarnings(Tally tally) {
    for (String reduction : transformer.limits.reductions()) {
      tally.warn(reduction);
    }
    if (settings.needsPlainAccesses() && !transformer.limits.hasPlainAccesses() && runs > 0) {
      tally.warn(
          "include",
          "'include' and 'exclude' leave no class whose fields are watched, so races on fields go unseen");
    }
    tally.advice = ThreadEngine.INSTANCE.advice();
    if (!NEWER_JDK.isEmpty()) {
      tally.warn(NEWER_JDK);
    }
    String why =
        clashes.size() > 1
            ? "the class " + clashes.get(1) + " that the program generates differs from run to run"
            : transformer.limits.whyNewLoader();
    if (why != null && !settings.options.is(Option.ISOLATION, "loader") && runs > 1) {
      tally.warn("loader", "each run gets a new class loader, which is slower, because " + why);
    }
  }
}
