package dev.serialize.internal.strategy;

import dev.serialize.internal.model.Rng;
import dev.serialize.internal.model.Strategy;

/** Turns a strategy's name and a seed into the choices of one run. */
public final class Portfolio {
  private static final long STRATEGY_STREAM = 1;
  private static final long POINTS_STREAM = 2;

  private static final long MEMORY_STREAM = 3;
  private static final int BLOCK = 20;

  private Portfolio() {}

  /** Whether plain accesses are switch points under this seed, if the user has not said. */
  public static boolean plainPoints(long seed) {
    return (Rng.mix(seed, POINTS_STREAM) & 1) == 0;
  }

  /**
   * Whether this seed opens the JDK, if the user has not said: half of the blind ones with plain
   * points do.
   */
  public static boolean opensJdk(long seed) {
    return (Rng.mix(seed, POINTS_STREAM) & 3) == 0 && !AimedSeed.is(seed);
  }

  /**
   * Whether this seed has stale reads, if the user has not said: one of each 16 blind ones in a row
   * does.
   */
  public static boolean readsStale(long seed) {
    return (seed & 15) == (Rng.mix(seed >> 4, MEMORY_STREAM) & 15) && !AimedSeed.is(seed);
  }

  public static Strategy create(String name, long seed) {
    Rng rng = new Rng(seed, STRATEGY_STREAM);
    return switch (name) {
      case "random" -> new RandomWalk(rng, 1, false);
      case "pct" -> new Pct(rng);
      case "pos" -> new Pos(rng);
      case "auto" -> AimedSeed.is(seed) ? aimed(rng, seed) : mix(rng, seed);
      default -> throw new IllegalArgumentException(name + " is no sampling strategy");
    };
  }

  /** Half of the aimed seeds have no pauses but their holds. The others are blind ones too. */
  private static Strategy aimed(Rng rng, long seed) {
    return AimedSeed.strategy(seed, rng, rng.below(2) == 0 ? Pauses.never(rng) : mix(rng, seed));
  }

  /**
   * Each block of seeds has exactly these shares, in an order of its own. Changing them changes
   * what every seed does. {@code bin/benchmark bugs} judges them.
   */
  private static Strategy mix(Rng rng, long seed) {
    long block = Math.floorDiv(seed, BLOCK);
    int slot = (7 * Math.floorMod(seed, BLOCK) + Math.floorMod(Rng.mix(block, 0), BLOCK)) % BLOCK;
    return switch (slot) {
      case 0 -> new RandomWalk(rng, 1, true);
      case 1 -> new RandomWalk(rng, 2 << rng.below(4), true);
      case 2 -> new Pct(rng);
      case 3, 4, 5 -> new Pos(rng);
      case 6, 7, 8 -> new SiteOrder(rng);
      case 9, 10 -> new Traps(rng);
      case 11, 12 -> Pauses.early(rng);
      case 13, 14, 15 -> Pauses.inRareCode(rng);
      default -> Pauses.anywhere(rng, 4 * block + slot - 16);
    };
  }
}
