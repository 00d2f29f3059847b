package dev.serialize.internal.threadsafe;

import dev.serialize.internal.campaign.Campaign;
import dev.serialize.internal.embed.Bodies;
import dev.serialize.internal.embed.Copy;
import dev.serialize.internal.embed.PerLoader;
import dev.serialize.internal.embed.Searches;
import dev.serialize.internal.model.Limit;
import dev.serialize.internal.model.Rules;
import dev.serialize.internal.model.Verdict;
import dev.serialize.internal.options.Option;
import dev.serialize.internal.options.Options;
import dev.serialize.internal.options.Settings;
import dev.serialize.internal.report.SummaryJson;
import dev.serialize.internal.result.Finding;
import dev.serialize.internal.result.Summary;
import dev.serialize.internal.result.Tally;
import dev.serialize.internal.schedule.Schedule;
import dev.serialize.internal.session.Confinement;
import dev.serialize.internal.session.Embedded;
import dev.serialize.internal.session.LocalSearch;
import dev.serialize.internal.session.RunResult;
import dev.serialize.internal.subject.Operations;
import dev.serialize.internal.subject.ReplayArguments;
import dev.serialize.internal.text.Text;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Checks one class in this JVM, and leaves the files of its failure. The agent must be attached.
 */
public final class SafetySearch {
  /** Ends the command of a schedule, before the calls and their results. */
  public static final String SCENARIO = "--scenario";

  /** The first scenarios also look for data races, and later ones now and then. */
  private static final int RACE_SCENARIOS = 40;

  private static final int FIXED_EFFORT = 200;
  private static final String MAX_WORK = "5000000";

  private final String name;
  private final SafetySpec<?> spec;
  private final Settings settings;
  private final @Nullable Schedule schedule;
  private final long seed;
  private final Traits traits = new Traits();
  private final ScenarioRunner runner;
  private final SafetyResult result;
  private final Scenarios scenarios;

  private final SafetyLimits limits;

  /** Whether every run must look inside the JDK, rather than every other. */
  boolean opensJdk;

  /** Whether one method that is stopped on its way out of the JVM ends the check. */
  boolean skipsOnBreach;

  ReplayArguments command = ReplayArguments.NONE;

  Consumer<String> remarks = remark -> {};

  /** A failure that needs a method which may not be meant to be atomic, until there is a better. */
  private @Nullable ScenarioFailure reserve;

  SafetySearch(
      String name,
      SafetySpec<?> spec,
      PerLoader<SafetySpec<?>> source,
      Options given,
      @Nullable Confinement confinement) {
    this.name = name;
    this.spec = spec;
    // Time stands still unless all threads wait, or results would depend on the schedule's length.
    Searches searches =
        new Searches(
            given
                .withDefault(Option.POINTS, "all")
                .withDefault(Option.MEMORY, "sc")
                .withDefault(Option.SEED, 1)
                .withDefault(Option.STEPS, MAX_WORK)
                .withDefault(Option.STALL, "0")
                .with(Option.STEP_COST, "0"));
    settings = searches.settings();
    limits = new SafetyLimits(settings.options);
    schedule = searches.schedule();
    seed = settings.options.number(Option.SEED);
    runner = new ScenarioRunner(source, settings, confinement);
    runner.observer = traits::observe;
    result = new SafetyResult(new Summary(runner.tally));
    scenarios = new Scenarios(spec, traits, seed);
  }

  /**
   * Checks a class that the caller has described in Java. The factory is the caller's own lambda.
   */
  public static SafetyResult of(SafetySpec<?> spec, Object factory, Options options) {
    spec.check();
    SafetyResult checked =
        new SafetySearch(Bodies.nameFor(factory), spec, new Copy<>(spec), options, null)
            .conduct(factory.getClass().getClassLoader());
    SummaryJson.write(checked.summary, options);
    return checked;
  }

  void leaveOut(String method, String why) {
    traits.leftOut.put(method, why);
  }

  boolean isLeftOut(List<String> methods) {
    return methods.stream().anyMatch(traits.leftOut::containsKey) || result.scenarios == 0;
  }

  SafetyResult conduct(ClassLoader loader) {
    return Embedded.withHarness(
        settings,
        loader,
        runner,
        harness -> {
          runner.harness = harness;
          return schedule == null ? check() : replay(schedule);
        },
        finding -> new SafetyResult(Searches.stuckAt(finding, new Tally())));
  }

  private SafetyResult replay(Schedule stored) {
    LocalSearch.Outcome outcome = runner.replay(stored, Witness.parse(stored.command(), spec));
    SafetyResult replayed = new SafetyResult(outcome.summary());
    replayed.thrown = outcome.thrown();
    return replayed;
  }

  private SafetyResult check() {
    Summary summary = result.summary;
    ScenarioSearch schedules = new ScenarioSearch(runner, traits, spec, settings, opensJdk);
    ScenarioFailure failure = null;
    try {
      learn();
      failure = search(schedules);
    } catch (ScenarioRunner.Stopped stopped) {
      boolean isTimeUp = Summary.TIME_UP.equals(stopped.getMessage());
      summary.timeUp = isTimeUp ? Summary.TIME_UP + " during a run" : "";
      summary.cutShort =
          isTimeUp && result.scenarios > 1 ? "" : String.valueOf(stopped.getMessage());
    } catch (ScenarioRunner.Breach breach) {
      result.skipped = (breach.method.isEmpty() ? "it" : breach.method) + " " + breach.getMessage();
      summary.cutShort = result.skipped + ", and was stopped before that";
    }
    runner.harness.deadline.set(Campaign.CONFIRM_NANOS + settings.options.nanos(Option.SHRINK));
    // What has been learnt since then may excuse it.
    failure =
        failure == null && reserve != null && schedules.isConfirmed(reserve) ? reserve : failure;
    if (failure != null) {
      explain(failure);
    } else if (summary.cutShort.isEmpty()) {
      doubt(schedules);
    }
    runner.harness.addWarnings(summary.tally);
    summary.seconds = limits.time().nanosSpent() / 1e9;
    describeScope();
    return result;
  }

  /** Finds out which methods change the object, wait, or are of no use. */
  private void learn() {
    for (String method : scenarios.methods()) {
      Optional.ofNullable(guarded(() -> runAlone(scenarios.first(method))))
          .ifPresent(traits::screen);
    }
    for (int round = 0; round < 3; round++) {
      for (String method : scenarios.methods()) {
        if (!traits.leftOut.containsKey(method)
            && (round == 0 || !traits.changing.contains(method))
            && limits.hasTime()) {
          guarded(() -> runAlone(scenarios.sequence(method)));
        }
      }
    }
  }

  private History runAlone(Scenario scenario) {
    History history = runner.alone(scenario, seed, method -> true);
    traits.observeInOrder(history);
    return history;
  }

  /** Returns null if a method was stopped on its way out of the JVM, and leaves that out. */
  private <T extends @Nullable Object> @Nullable T guarded(Supplier<T> work) {
    try {
      return work.get();
    } catch (ScenarioRunner.Breach breach) {
      if (skipsOnBreach || breach.method.isEmpty()) {
        throw breach;
      }
      leaveOut(breach.method, String.valueOf(breach.getMessage()));
      return null;
    }
  }

  private @Nullable ScenarioFailure search(ScenarioSearch schedules) {
    Scenario fixed = spec.fixed();
    while (goesOn() && (fixed == null || result.scenarios == 0 || limits.areGiven())) {
      Scenario scenario =
          fixed != null
              ? fixed
              : scenarios.next(method -> reserve == null || !Traits.isNonAtomic(method));
      if (scenario == null) {
        break;
      }
      ScenarioFailure failure = guarded(() -> confirmedFailure(schedules, scenario, fixed != null));
      if (failure != null && (fixed != null || failure.nonAtomicMethods().isEmpty())) {
        return failure;
      } else if (failure != null) {
        reserve = failure;
        remarks.accept(
            "calls with "
                + String.join(" and ", failure.nonAtomicMethods())
                + " fail; looking for a failure that needs no method of that kind");
      }
    }
    return null;
  }

  /** Searches one scenario. A failure is shrunk, unless the user has fixed the scenario. */
  private @Nullable ScenarioFailure confirmedFailure(
      ScenarioSearch schedules, Scenario scenario, boolean isFixed) {
    long number = result.scenarios++;
    boolean looksForRaces = number < RACE_SCENARIOS || number % RACE_SCENARIOS == 0;
    int effort = isFixed ? FIXED_EFFORT : 1;
    ScenarioFailure found =
        schedules.search(scenario, settings, seed + number, effort, looksForRaces, this::goesOn);
    if (found == null) {
      return null;
    }
    long shrinking = settings.options.nanos(Option.SHRINK);

    runner.harness.deadline.set(
        Campaign.CONFIRM_NANOS + shrinking + Math.max(0, limits.nanosLeft()));
    ScenarioFailure failure =
        isFixed ? found : schedules.shrink(found, Limit.ofTime(shrinking)::hasTime);
    return schedules.isConfirmed(failure) ? failure : null;
  }

  private boolean goesOn() {
    return runner.tally.runs < limits.runs(traits.called.size(), skipsOnBreach) && limits.hasTime();
  }

  /** Says why a search without a failure is still no pass, or is less of one. */
  private void doubt(ScenarioSearch schedules) {
    Summary summary = result.summary;
    if (result.scenarios > schedules.endless
        && traits.changing.isEmpty()
        && traits.waiting.isEmpty()) {
      result.skipped = "nothing that it could call changes the object";
      summary.cutShort = result.skipped;
    } else if (result.scenarios == schedules.endless) {
      result.skipped =
          goesOn() && result.scenarios == 0 ? "it has nothing that two threads could call" : "";
      summary.cutShort =
          !result.skipped.isEmpty()
              ? result.skipped
              : result.scenarios > 0
                  ? "in each scenario some call did not end"
                  : "the limit was reached before the first scenario";
    } else if (summary.tally.hasRace()
        && !traits.variances.names().isEmpty()
        && traits.variances.names().containsAll(traits.withResult)) {
      summary.cutShort =
          "the class has a data race, and all its results differ by themselves, so none could be compared";
    } else if (schedules.endless > 0) {
      summary.tally.warn(
          Text.count(schedules.endless, "scenario")
              + " given up, as a call did not end even with no other beside it");
    }
  }

  private void describeScope() {
    result.notCalled.putAll(traits.leftOut);
    traits.called.stream()
        .filter(method -> !traits.leftOut.containsKey(method))
        .forEach(result.called::add);
    Operations.methodsOf(spec.operations.keySet()).stream()
        .filter(method -> !traits.called.contains(method) && !spec.lastResort.contains(method))
        .forEach(method -> result.notCalled.putIfAbsent(method, "no scenario came to it"));
    result.called.stream()
        .filter(method -> !traits.returned.contains(method) && !traits.waiting.contains(method))
        .forEach(result.alwaysThrew::add);
    Set<String> notCompared = new TreeSet<>(traits.variances.names());
    notCompared.addAll(traits.opaque);
    for (String method : result.called) {
      if (notCompared.contains(method)) {
        notCompared.removeIf(name -> name.startsWith(History.partOf(method, "")));
      } else if (!traits.hasEffect(method) && !result.alwaysThrew.contains(method)) {
        result.noEffect.add(method);
      }
    }
    notCompared.forEach(
        name ->
            (traits.called.contains(name) ? result.notCompared : result.partsNotCompared)
                .add(name));
    Summary summary = result.summary;
    if (summary.verdict() == Verdict.PASS) {
      String effort =
          Text.count(result.scenarios, "scenario") + ", " + Text.count(summary.tally.runs, "run");
      String line =
          summary.describePass(effort + String.format(Locale.ROOT, " in %.1f s", summary.seconds));
      boolean mayBeStale = summary.tally.hasRace() && settings.memory == Rules.Memory.SC;
      summary.details.put(
          "coverage",
          line
              + (mayBeStale ? "\n  No stale read was tried. Setting memory to weak does that." : "")
              + "\n"
              + result.scope());
    }
  }

  /** Makes the run again, watched and with the witness to end it as a failure. */
  private void explain(ScenarioFailure failure) {
    History history = failure.history();
    Witness witness;
    try {
      witness = failure.judge().witness(history);
    } catch (ScenarioRunner.Stopped | ScenarioRunner.Breach stopped) {
      result.summary.cutShort = "a failure could not be confirmed: " + stopped.getMessage();
      return;
    }
    RunResult run = runner.explained(failure.recipe(), witness);
    if (run.ending().verdict() != Verdict.FAIL) {
      result.summary.cutShort =
          "a run of "
              + String.join(", ", failure.scenario().parallelCalls())
              + " had results that no order gives, but did not repeat; the class depends on something that the seed does not fix";
      return;
    }
    Tally races = new Tally();
    runner.harness.addWarnings(run, races);
    result.races.addAll(races.races.values());
    Finding finding = command.file(runner.harness, run, witness.words(), name, "-threadsafe");
    result.table =
        ScenarioTable.of(
            witness,
            history,
            failure.judge().nearest(history, witness.orders()),
            failure.leaksLock());
    // The table says the same as the first paragraph, and better.
    finding.text =
        result.table
            + "\n"
            + finding.text.replaceFirst("(?s)^Invariant: no one-at-a-time.*?\n\n", "");
    result.witness = witness;
    result.thrown = run.ending().thrown();
    result.methods.addAll(failure.methods());
    result.nonAtomic.addAll(failure == reserve ? failure.nonAtomicMethods() : List.of());
    result.summary.cutShort = "";
    result.summary.tally.forgetRaces();
    result.summary.tally.add(finding);
  }
}
