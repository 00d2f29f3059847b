package dev.serialize.internal.threadsafe;

import dev.serialize.internal.subject.Operations;
import java.util.List;

/**
 * A run that no one-at-a-time order explains.
 *
 * @param leaksLock whether the run has an order after all, and fails because a call is stuck at a
 *     lock that no method gives up
 */
record ScenarioFailure(RunRecipe recipe, History history, Judge judge, boolean leaksLock) {
  Scenario scenario() {
    return recipe.scenario();
  }

  /** The methods that its threads call. */
  List<String> methods() {
    return scenario().parallelCalls().stream().map(Operations::methodOf).distinct().toList();
  }

  /** The methods in its threads that are often documented as not atomic. */
  List<String> nonAtomicMethods() {
    return methods().stream().filter(Traits::isNonAtomic).toList();
  }
}
