package dev.serialize.internal.strategy;

import dev.serialize.internal.model.Rng;
import dev.serialize.internal.model.Strategy;
import dev.serialize.internal.model.Task;
import java.util.ArrayList;
import java.util.List;

/**
 * The seeds from 2^52 up to 2^53, which name two {@link Hold}s. They stay below 2^53 because many
 * readers of JSON round larger numbers.
 *
 * <p>From the top, a seed has its mark, two holds of 20 bits, 3 bits for their patience, and 9 for
 * the variant. A hold has 15 bits of the hash of its place, and 5 of the place that it waits for.
 * Those few serve, since the other thread must also touch the same object. All else that a run
 * draws comes from the whole seed, as with any other.
 */
public final class AimedSeed {
  private static final int MARK = 52;
  private static final int VARIANT_BITS = 9;
  private static final int PATIENCE_BITS = 3;
  private static final int HOLD_BITS = 20;
  private static final int UNTIL_BITS = 5;

  /** The shortest patience is 2 to this power in steps, and each further one four times as long. */
  private static final int LEAST_PATIENCE = 9;

  /** The patience is at least so many times the magnitude of the distance between two places. */
  private static final int SPARE = 4;

  private AimedSeed() {}

  public static boolean is(long seed) {
    return seed >> MARK == 1;
  }

  /** The code of a hold at the site with one key, until a thread has passed that with the other. */
  public static int hold(long held, long until) {
    return placeCode(held) << UNTIL_BITS | untilCode(until);
  }

  /** A code that holds nobody. It takes some of the given bits, and so makes more variants. */
  public static int noHold(long bits) {
    return untilCode(bits);
  }

  /** Never 0. */
  private static int placeCode(long key) {
    return Math.max(1, (int) (key >>> 64 - HOLD_BITS + UNTIL_BITS));
  }

  private static int untilCode(long key) {
    return (int) key & (1 << UNTIL_BITS) - 1;
  }

  /** Takes the codes of two holds, and the steps that their places have been seen apart. */
  public static long of(int one, int other, long distance) {
    long patience = 0;
    while (patience < (1 << PATIENCE_BITS) - 1
        && 1L << LEAST_PATIENCE + 2 * patience < SPARE * distance) {
      patience++;
    }
    long holds = (long) other << HOLD_BITS | one;
    return 1L << MARK | (holds << PATIENCE_BITS | patience) << VARIANT_BITS;
  }

  /**
   * The same holds in a variant that is at least so many further on.
   *
   * @param plainPoints whether it is to switch at plain accesses
   */
  public static long vary(long seed, long variants, boolean plainPoints) {
    long mask = (1 << VARIANT_BITS) - 1;
    long varied = seed & ~mask | seed + variants & mask;
    return Portfolio.plainPoints(varied) == plainPoints ? varied : vary(varied, 1, plainPoints);
  }

  /** The code of its first hold, which is 0, or of its second. */
  public static int holdOf(long seed, int which) {
    return (int) (seed >> VARIANT_BITS + PATIENCE_BITS + which * HOLD_BITS) & (1 << HOLD_BITS) - 1;
  }

  private static long patience(long seed) {
    return 1L << LEAST_PATIENCE + 2 * (seed >> VARIANT_BITS & (1 << PATIENCE_BITS) - 1);
  }

  /** The longest distance for which {@link #of} gives the patience of this seed. */
  public static long longestDistance(long seed) {
    return patience(seed) / SPARE;
  }

  /** Takes the strategy that picks among the threads which are not held. */
  static Strategy strategy(long seed, Rng rng, Strategy rest) {
    List<Hold> holds = new ArrayList<>(2);
    for (int which = 0; which < 2; which++) {
      int code = holdOf(seed, which);
      if (code >> UNTIL_BITS != 0) {
        holds.add(new Coded(code, patience(seed), rng));
      }
    }
    return new Holds(holds, rest, rng);
  }

  /** A seed cannot say which arrival at a place matters, so its variant draws some. */
  private static final class Coded extends Hold {
    private static final int MAX_CATCHES = 64;

    /** One timer lets a thread that polls have a look, and leaves time for the next catch. */
    private static final int[] TICKS = {0, 1, 1, Integer.MAX_VALUE, Integer.MAX_VALUE};

    private final int code;
    private final Rng rng;
    private final int odds;
    private int skips;
    private int catches;

    Coded(int code, long patience, Rng rng) {
      super(patience, rng.below(3) == 0, TICKS[rng.below(TICKS.length)]);
      this.code = code;
      this.rng = rng;
      int kind = rng.below(8);
      catches = kind < 4 ? 1 : MAX_CATCHES;
      odds = kind < 6 ? 1 : 2;
      skips = kind == 2 ? 1 : kind == 3 ? (int) StrictMath.pow(2, 7 * rng.unit() * rng.unit()) : 0;
    }

    @Override
    protected boolean catches(Task task) {
      return catches > 0
          && placeCode(task.place().key) == code >> UNTIL_BITS
          && skips-- <= 0
          && rng.below(odds) == 0
          && catches-- > 0;
    }

    @Override
    protected boolean isAwaited(Task task, Task held) {
      return untilCode(task.place().key) == untilCode(code)
          && (task.target == held.target || task.op.endsWait());
    }
  }
}
