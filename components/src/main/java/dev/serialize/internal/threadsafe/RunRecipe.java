package dev.serialize.internal.threadsafe;

import dev.serialize.internal.options.Settings;

/**
 * All that it takes to make, or to repeat, one run in which the threads interleave freely.
 *
 * @param seed of the program's own randomness
 * @param length as for {@link FewPreemptions}; 0 for the strategies of {@code run}
 */
record RunRecipe(Scenario scenario, Settings settings, long seed, long choices, int length) {
  RunRecipe with(Scenario other, long otherSeed) {
    return new RunRecipe(other, settings, otherSeed, choices, length);
  }
}
