package dev.serialize.internal.strategy;

import dev.serialize.internal.model.Choice;
import dev.serialize.internal.model.Rng;
import dev.serialize.internal.model.Site;
import dev.serialize.internal.model.Strategy;
import dev.serialize.internal.model.Task;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the sampling strategies share: seeded answers to the choices that are not about order. */
abstract class Sampler implements Strategy {
  /** The library has spin loops, so a thread cannot always be let through it. */
  private static final int LIBRARY_STEPS = 4096;

  final Rng rng;

  private int libraryStepsLeft = -1;
  private Site latestPlace = Site.NONE;
  private int delayRarity;
  private int staleRarity;
  private int collectionRarity;
  private @Nullable FaultPlan faults;

  Sampler(Rng rng) {
    this.rng = rng;
  }

  @Override
  public final Choice.Option choose(Choice choice) {
    List<Choice.Option> options = choice.options();
    int rarity =
        switch (choice.kind()) {
          case DELAY -> delayRarity();
          case STALE -> staleRarity();
          case COLLECTION -> collectionRarity();
          case FAULT -> faults().isDue() && options.size() > 1 ? 1 : Integer.MAX_VALUE;
          default -> choice.kind().rarity;
        };
    if (rarity == 0) {
      return options.get(rng.below(options.size()));
    }
    if (rng.below(rarity) != 0) {
      return choice.usual();
    }
    int other = options.size() == 2 ? 0 : rng.below(options.size() - 1);
    return options.get(other < choice.fallback() ? other : other + 1);
  }

  /**
   * A run may read the clock twice or a million times, so each has odds of its own. Half of the
   * runs keep all their time for timers.
   */
  private int delayRarity() {
    if (delayRarity == 0) {
      delayRarity =
          rng.below(2) == 0 ? Integer.MAX_VALUE : 1 + anyScale(rng.below(4) == 0 ? 14 : 5);
    }
    return delayRarity;
  }

  /**
   * Whether the thread goes on with no choice, inside Kotlin's library of coroutines. That takes
   * hundreds of steps for each of the program's, and so would get nearly all of the switches. Most
   * runs therefore take each call on it as one step.
   */
  final boolean passesThrough(Task last) {
    if (!last.site.inCoroutines) {
      return false;
    } else if (libraryStepsLeft < 0) {
      libraryStepsLeft = rng.below(4) == 0 ? 0 : LIBRARY_STEPS;
    }
    boolean begins = last.coroutineCall != latestPlace && last.coroutineCall != Site.NONE;
    latestPlace = last.coroutineCall;
    if (begins || libraryStepsLeft == 0 || !last.isEnabled() || last.op.givesWay()) {
      return false;
    }
    libraryStepsLeft--;
    return true;
  }

  final void forgoDelays() {
    delayRarity = Integer.MAX_VALUE;
  }

  /**
   * A number from 1 to {@code 2^bits} whose magnitude is uniform, for scales that we cannot know.
   */
  final int anyScale(int bits) {
    int magnitude = 1 << rng.below(bits);
    return magnitude + rng.below(magnitude);
  }

  private FaultPlan faults() {
    if (faults == null) {
      faults = new FaultPlan(rng);
    }
    return faults;
  }

  /** A collection takes milliseconds, so only one run in 16 has any. */
  private int collectionRarity() {
    if (collectionRarity == 0) {
      collectionRarity =
          rng.below(16) != 0 ? Integer.MAX_VALUE : 1 + anyScale(rng.below(4) == 0 ? 8 : 2);
    }
    return collectionRarity;
  }

  /** Some runs have no stale read, so that a failure which needs none is seen without. */
  private int staleRarity() {
    if (staleRarity == 0) {
      staleRarity = rng.below(8) == 0 ? Integer.MAX_VALUE : 1 + anyScale(rng.below(4) == 0 ? 7 : 2);
    }
    return staleRarity;
  }
}
