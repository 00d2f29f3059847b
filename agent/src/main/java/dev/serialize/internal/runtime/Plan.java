package dev.serialize.internal.runtime;

import dev.serialize.internal.model.Listener;
import dev.serialize.internal.model.Rules;
import dev.serialize.internal.model.Strategy;
import java.util.List;

/**
 * Everything that decides one run.
 *
 * @param seed the source of the program's own randomness; the strategy has its own
 * @param keepStacks whether each thread notes where it stood if the run does not pass
 */
public record Plan(
    long seed,
    int cpus,
    Rules rules,
    Strategy strategy,
    List<Listener> listeners,
    boolean keepStacks) {
  public Plan atRealSpeed() {
    return new Plan(seed, cpus, rules.atRealSpeed(), strategy, listeners, keepStacks);
  }
}
