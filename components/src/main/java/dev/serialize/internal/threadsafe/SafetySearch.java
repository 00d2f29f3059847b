package dev.serialize.internal.threadsafe;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.campaign.Campaign;
import dev.serialize.internal.embed.Bodies;
import dev.serialize.internal.embed.Copy;
import dev.serialize.internal.embed.Searches;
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
import dev.serialize.internal.schedule.ScheduleFile;
import dev.serialize.internal.session.Confinement;
import dev.serialize.internal.session.Deadline;
import dev.serialize.internal.session.Embedded;
import dev.serialize.internal.session.Explainer;
import dev.serialize.internal.session.LocalSearch;
import dev.serialize.internal.session.RunResult;
import dev.serialize.internal.subject.Operations;
import dev.serialize.internal.subject.SubjectText;
import dev.serialize.internal.text.Text;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Function;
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
  private final Runs runs;
  private final SafetyResult result;
  private final Scenarios scenarios;
  private final long start = System.nanoTime();
  private final Limits limits;

  /** Whether every run must look inside the JDK, rather than every other. */
  boolean opensJdk;

  /** Whether one method that is stopped on its way out of the JVM ends the check. */
  boolean skipsOnBreach;

  /** Gives the Java arguments to which a scenario is added for a replay. */
  Function<Path, List<String>> command = out -> List.of();

  Consumer<String> remarks = remark -> {};

  /** A failure that needs a method which may not be meant to be atomic, until there is a better. */
  private @Nullable Failure reserve;

  SafetySearch(
      String name,
      SafetySpec<?> spec,
      Runs.Source source,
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
    limits = new Limits(settings.options, start);
    schedule = searches.schedule();
    seed = settings.options.number(Option.SEED);
    runs = new Runs(source, settings, confinement);
    runs.observer = traits::observe;
    result = new SafetyResult(runs.tally);
    scenarios = new Scenarios(spec, traits, seed);
  }

  /**
   * Checks a class that the caller has described in Java. The factory is the caller's own lambda.
   */
  public static SafetyResult of(SafetySpec<?> spec, Object factory, Options options) {
    Copy copy = new Copy(spec);
    SafetyResult checked =
        new SafetySearch(
                Bodies.nameFor(factory),
                spec,
                loader -> (SafetySpec<?>) requireNonNull(copy.in(loader)),
                options,
                null)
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
        runs,
        harness -> {
          runs.harness = harness;
          return schedule == null ? check() : replay(schedule);
        },
        finding -> {
          SafetyResult stuck = new SafetyResult(new Tally());
          stuck.summary.tally.add(finding);
          stuck.summary.timeUp = Deadline.hasCut(finding) ? finding.message : "";
          return stuck;
        });
  }

  private SafetyResult replay(Schedule stored) {
    LocalSearch.Outcome outcome = runs.replay(stored, Witness.parse(stored.command(), spec));
    SafetyResult replayed = new SafetyResult(outcome.summary().tally);
    replayed.summary.cutShort = outcome.summary().cutShort;
    replayed.thrown = outcome.thrown();
    return replayed;
  }

  private SafetyResult check() {
    Summary summary = result.summary;
    Trials trials = new Trials(runs, traits, spec, settings, opensJdk);
    Failure failure = null;
    try {
      learn();
      failure = search(trials);
    } catch (Runs.Stopped stopped) {
      boolean isTimeUp = Summary.TIME_UP.equals(stopped.getMessage());
      summary.timeUp = isTimeUp ? Summary.TIME_UP + " during a run" : "";
      summary.cutShort =
          isTimeUp && result.scenarios > 1 ? "" : String.valueOf(stopped.getMessage());
    } catch (Runs.Breach breach) {
      result.skipped = (breach.method.isEmpty() ? "it" : breach.method) + " " + breach.getMessage();
      summary.cutShort = result.skipped + ", and was stopped before that";
    }
    runs.harness.deadline.set(Campaign.CONFIRM_NANOS + settings.options.nanos(Option.SHRINK));
    // What has been learnt since then may excuse it.
    failure = failure == null && reserve != null && trials.isConfirmed(reserve) ? reserve : failure;
    if (failure != null) {
      explain(failure);
    } else if (summary.cutShort.isEmpty()) {
      doubt(trials);
    }
    runs.harness.addWarnings(summary.tally);
    summary.seconds = (System.nanoTime() - start) / 1e9;
    describeScope();
    return result;
  }

  /** Finds out which methods change the object, wait, or are of no use. */
  private void learn() {
    for (String method : scenarios.methods()) {
      guarded(() -> traits.screen(runAlone(scenarios.first(method))));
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
    History history = runs.alone(scenario, seed, method -> true);
    traits.observeInOrder(history);
    return history;
  }

  private void guarded(Runnable work) {
    try {
      work.run();
    } catch (Runs.Breach breach) {
      if (skipsOnBreach || breach.method.isEmpty()) {
        throw breach;
      }
      leaveOut(breach.method, String.valueOf(breach.getMessage()));
    }
  }

  private @Nullable Failure search(Trials trials) {
    Scenario fixed = spec.fixed();
    while (goesOn() && (fixed == null || result.scenarios == 0 || limits.areGiven())) {
      Scenario scenario =
          fixed != null
              ? fixed
              : scenarios.next(method -> reserve == null || !Traits.isNonAtomic(method));
      if (scenario == null) {
        break;
      }
      long number = result.scenarios++;
      List<Failure> found = new ArrayList<>();
      guarded(
          () -> {
            Failure failure =
                trials.search(
                    scenario,
                    seed + number,
                    fixed != null ? FIXED_EFFORT : 1,
                    number < RACE_SCENARIOS || number % RACE_SCENARIOS == 0,
                    this::goesOn);
            long until = System.nanoTime() + settings.options.nanos(Option.SHRINK);
            if (failure != null) {
              runs.harness.deadline.set(
                  Campaign.CONFIRM_NANOS
                      + settings.options.nanos(Option.SHRINK)
                      + Math.max(0, limits.nanosLeft()));
              found.add(
                  fixed != null
                      ? failure
                      : trials.shrink(failure, () -> System.nanoTime() - until < 0));
              found.removeIf(shrunk -> !trials.isConfirmed(shrunk));
            }
          });
      for (Failure failure : found) {
        if (fixed != null || failure.nonAtomicMethods().isEmpty()) {
          return failure;
        }
        reserve = failure;
        remarks.accept(
            "calls with "
                + String.join(" and ", failure.nonAtomicMethods())
                + " fail; looking for a failure that needs no method of that kind");
      }
    }
    return null;
  }

  private boolean goesOn() {
    return runs.tally.runs < limits.runs(traits.called.size(), skipsOnBreach) && limits.hasTime();
  }

  /** Says why a search without a failure is still no pass, or is less of one. */
  private void doubt(Trials trials) {
    Summary summary = result.summary;
    if (result.scenarios > trials.endless
        && traits.changing.isEmpty()
        && traits.waiting.isEmpty()) {
      result.skipped = "nothing that it could call changes the object";
      summary.cutShort = result.skipped;
    } else if (result.scenarios == trials.endless) {
      result.skipped =
          goesOn() && result.scenarios == 0 ? "it has nothing that two threads could call" : "";
      summary.cutShort =
          !result.skipped.isEmpty()
              ? result.skipped
              : result.scenarios > 0
                  ? "in each scenario some call did not end"
                  : "the limit was reached before the first scenario";
    } else if (summary.tally.hasWarning(Tally.RACE)
        && !traits.variances.names().isEmpty()
        && traits.variances.names().containsAll(traits.withResult)) {
      summary.cutShort =
          "the class has a data race, and all its results differ by themselves, so none could be compared";
    } else if (trials.endless > 0) {
      summary.tally.warn(
          Text.count(trials.endless, "scenario")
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
      String line =
          summary.describePass(
              result.effort() + String.format(Locale.ROOT, " in %.1f s", summary.seconds));
      boolean mayBeStale =
          summary.tally.hasWarning(Tally.RACE) && settings.memory == Rules.Memory.SC;
      summary.details.put(
          "coverage",
          line
              + (mayBeStale ? "\n  No stale read was tried. Setting memory to weak does that." : "")
              + "\n"
              + result.scope());
    }
  }

  /** Makes the run again, watched and with the witness to end it as a failure. */
  private void explain(Failure failure) {
    History history = failure.history();
    Witness witness;
    try {
      witness = failure.judge().witness(history);
    } catch (Runs.Stopped | Runs.Breach stopped) {
      result.summary.cutShort = "a failure could not be confirmed: " + stopped.getMessage();
      return;
    }
    RunResult run = runs.explained(failure.trial(), witness);
    if (run.ending().verdict() != Verdict.FAIL) {
      result.summary.cutShort =
          "a run of "
              + String.join(", ", failure.scenario().parallelCalls())
              + " had results that no order gives, but did not repeat; the class depends on something that the seed does not fix";
      return;
    }
    Tally races = new Tally();
    runs.harness.addWarnings(run, races);
    races.warnings.values().stream()
        .filter(warning -> warning.startsWith(Tally.RACE_WARNING))
        .forEach(result.races::add);
    Path out = settings.options.path(Option.OUT);
    List<String> words = new ArrayList<>(command.apply(out));
    words.addAll(witness.words());
    Explainer explainer = new Explainer(runs.harness);
    Schedule steps = explainer.schedule(run, words);
    Finding finding =
        explainer.file(run, words, out.resolve(SubjectText.stem(name) + "-threadsafe"));
    finding.steps = steps == null ? "" : ScheduleFile.format(steps);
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
    failure.scenario().parallelCalls().stream()
        .map(Operations::methodOf)
        .distinct()
        .forEach(result.methods::add);
    result.nonAtomic.addAll(failure == reserve ? failure.nonAtomicMethods() : List.of());
    result.summary.cutShort = "";
    result.summary.tally.warnings.keySet().removeIf(key -> key.startsWith(Tally.RACE));
    result.summary.tally.add(finding);
  }
}
