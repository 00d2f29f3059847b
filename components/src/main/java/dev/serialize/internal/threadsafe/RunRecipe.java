package dev.serialize.internal.threadsafe;

import dev.serialize.internal.options.Settings;

/**
 * All that it takes to make, or to repeat, one run in which the threads interleave freely.
 *
 * @param seed the seed of the program's own randomness
 * @param choices the seed of the strategy
 * @param length the chances for a preemption that {@link FewPreemptions} expects; 0 to use the
 *     strategies of {@code run} instead
 */
record RunRecipe(Scenario scenario, Settings settings, long seed, long choices, int length) {
  RunRecipe with(Scenario other, long otherSeed) {
    return new RunRecipe(other, settings, otherSeed, choices, length);
  }
}
