package dev.serialize.internal.guide;

import dev.serialize.internal.strategy.AimedSeed;
import java.util.List;

/**
 * The seeds of some consecutive runs of a search. It travels as JSON.
 *
 * @param start the index of its first run
 * @param end that of the first run after it
 * @param firstBlind the first of its blind seeds, which rise by the stride
 * @param aimedShare of each {@link #GROUP} runs, so many have aimed seeds
 * @param aims as {@link Aims#next} returns them. A long round has each in several variants
 */
public record Round(
    long start, long end, long firstBlind, long stride, int aimedShare, List<Long> aims) {
  static final int GROUP = 24;

  /** Odd, and so it comes to every variant. */
  private static final int VARIANT_STEP = 37;

  public long seedOf(long index) {
    long aimed = aimedBefore(index);
    if (aimedBefore(index + 1) == aimed) {
      return firstBlind + blindBefore(index) * stride;
    }
    long aim = aims.get((int) (aimed % aims.size()));
    return AimedSeed.vary(Math.abs(aim), aimed / aims.size() * VARIANT_STEP, aim < 0);
  }

  long blindBefore(long index) {
    return index - start - aimedBefore(index);
  }

  private long aimedBefore(long index) {
    return aimedAmong(start, index, aimedShare);
  }

  static long aimedAmong(long start, long end, int share) {
    return end * share / GROUP - start * share / GROUP;
  }
}
