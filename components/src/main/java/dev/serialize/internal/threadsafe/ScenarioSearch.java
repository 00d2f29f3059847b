package dev.serialize.internal.threadsafe;

import dev.serialize.internal.model.Rng;
import dev.serialize.internal.model.Rules;
import dev.serialize.internal.options.Option;
import dev.serialize.internal.options.Settings;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Runs one scenario under many schedules, and makes a scenario that fails smaller. */
final class ScenarioSearch {
  /** Variations of each order before a run counts as a failure, and before it is reported. */
  private static final int QUICK_VARIATIONS = 2;

  private static final int THOROUGH_VARIATIONS = 48;
  private static final int OTHER_SEEDS = 4;
  private static final int FIRST_LENGTH = 8;
  private static final int MIN_RUNS = 8;
  private static final int MAX_RUNS = 100;

  /** The runs of a scenario that look for data races, which is slow. */
  private static final int RACE_RUNS = 2;

  private final ScenarioRunner runner;
  private final Traits traits;
  private final KeptLocks keptLocks;
  private final Settings settings;
  private final boolean opensJdk;

  /** How many scenarios were given up, since a call did not end even with no other beside it. */
  int endless;

  private long choices;

  /** Takes whether every run must look inside the JDK, rather than every other. */
  ScenarioSearch(
      ScenarioRunner runner,
      Traits traits,
      SafetySpec<?> spec,
      Settings settings,
      boolean opensJdk) {
    this.runner = runner;
    this.traits = traits;
    this.settings = settings;
    this.opensJdk = opensJdk;
    keptLocks = new KeptLocks(runner, spec, traits);
    choices = settings.options.number(Option.SEED) << 32;
  }

  /**
   * Returns the first failure, or null.
   *
   * @param effort multiplies the number of runs, which grows with the scenario's length
   */
  @Nullable ScenarioFailure search(
      Scenario scenario,
      Settings given,
      long seed,
      int effort,
      boolean looksForRaces,
      BooleanSupplier goesOn) {
    Judge judge = new Judge(scenario, runner, traits, seed);
    // The chances for a preemption in a run: with the JDK closed, and with it open.
    int[] lengths = {FIRST_LENGTH, FIRST_LENGTH};
    int longest = 0;
    for (int run = 0;
        run < (long) effort * Math.max(MIN_RUNS, Math.min(MAX_RUNS, longest))
            && goesOn.getAsBoolean();
        run++) {
      int open =
          given.options.has(Option.JDK)
              ? given.options.is(Option.JDK, "open") ? 1 : 0
              : opensJdk ? 1 : 1 - run % 2;
      RunRecipe recipe =
          new RunRecipe(
              scenario, given.opening(open == 1), seed, choices++, run % 9 < 7 ? lengths[open] : 0);
      History history = runner.freely(recipe, looksForRaces && run < RACE_RUNS);
      lengths[open] =
          run < 2
              ? Math.max(1, runner.length)
              : Math.max(lengths[open], Math.min(runner.length, 2 * lengths[open]));
      longest = Math.max(longest, lengths[open]);
      if (history.tasks[1] == null) {
        return null; // One of the first calls waits for ever.
      }
      boolean isExplained = judge.explains(history, QUICK_VARIATIONS);
      if (judge.hasEndlessOrder) {
        endless++;
        return null;
      } else if (history.isCutShort()) {
        throw new ScenarioRunner.Stopped(
            "beside other calls, and not alone, a call of "
                + String.join(", ", scenario.parallelCalls())
                + " does not end: "
                + history.ending.message());
      } else if (!isExplained || keptLocks.blockACall(history, seed)) {
        return new ScenarioFailure(recipe, history, judge, isExplained);
      }
    }
    return null;
  }

  /**
   * Whether the failure stands when random values, the time and the object's own threads are
   * varied.
   */
  boolean isConfirmed(ScenarioFailure failure) {
    int variations =
        failure.history().hasOwnThreads ? 8 * THOROUGH_VARIATIONS : THOROUGH_VARIATIONS;
    if (failure.leaksLock() || failure.judge().explains(failure.history(), variations)) {
      return failure.leaksLock();
    }
    // Two random values may be equal by chance, but not with each seed.
    RunRecipe recipe = failure.recipe();
    return !failure.judge().hasTwins(failure.history())
        || IntStream.rangeClosed(1, OTHER_SEEDS)
            .mapToObj(other -> recipe.with(recipe.scenario(), Rng.mix(recipe.seed(), other)))
            .map(other -> runner.freely(other, false))
            .noneMatch(history -> failure.judge().explains(history, QUICK_VARIATIONS));
  }

  /** Drops calls for as long as what is left still fails. Prefers a failure with no stale read. */
  ScenarioFailure shrink(ScenarioFailure failure, BooleanSupplier goesOn) {
    ScenarioFailure best = failure;
    Settings given = settings;
    if (settings.memory != Rules.Memory.SC) {
      Settings strong = new Settings(settings.options.with(Option.MEMORY, "sc"));
      ScenarioFailure plain =
          search(best.scenario(), strong, best.recipe().seed(), 8, false, goesOn);
      given = plain != null ? strong : settings;
      best = plain != null ? plain : best;
    }
    for (int effort : new int[] {0, 4}) {
      for (ScenarioFailure smaller = best; smaller != null; ) {
        best = smaller;
        smaller = smaller(best, given, effort, goesOn);
      }
    }
    return best;
  }

  /** With an effort of 0, tries only the failure's own choices. */
  private @Nullable ScenarioFailure smaller(
      ScenarioFailure failure, Settings given, int effort, BooleanSupplier goesOn) {
    RunRecipe recipe = failure.recipe();
    for (Scenario candidate : candidates(failure.scenario())) {
      if (!goesOn.getAsBoolean()) {
        return null;
      }
      ScenarioFailure found =
          effort > 0
              ? search(candidate, given, recipe.seed(), effort, false, goesOn)
              : retry(recipe.with(candidate, recipe.seed()));
      if (found != null) {
        return found;
      }
    }
    return null;
  }

  private @Nullable ScenarioFailure retry(RunRecipe recipe) {
    History history = runner.freely(recipe, false);
    Judge judge = new Judge(recipe.scenario(), runner, traits, recipe.seed());
    return history.tasks[1] == null
            || history.isCutShort()
            || judge.explains(history, QUICK_VARIATIONS)
        ? null
        : new ScenarioFailure(recipe, history, judge, false);
  }

  /** Large cuts first. A call that can come before the threads makes a simpler story. */
  private static List<Scenario> candidates(Scenario scenario) {
    List<Scenario> candidates = new ArrayList<>();
    for (int lane = scenario.threads + 1; lane >= 0; lane--) {
      int whole = lane;
      if (scenario.lanes.get(lane).size() > 1) {
        candidates.add(scenario.without(call -> scenario.laneOf[call] == whole));
      }
    }
    for (int i = scenario.size() - 1; i >= 0; i--) {
      int dropped = i;
      candidates.add(scenario.without(call -> call == dropped || scenario.opener[call] == dropped));
    }
    IntStream.rangeClosed(1, scenario.threads)
        .mapToObj(scenario::advancing)
        .forEach(candidates::add);
    Set<List<List<String>>> seen = new HashSet<>();
    return candidates.stream()
        .filter(
            candidate ->
                candidate.threads >= Math.min(2, scenario.threads)
                    && candidate.isWhole()
                    && seen.add(candidate.lanes))
        .toList();
  }
}
