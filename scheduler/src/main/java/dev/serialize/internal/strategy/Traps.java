package dev.serialize.internal.strategy;

import dev.serialize.internal.model.Candidates;
import dev.serialize.internal.model.Rng;
import dev.serialize.internal.model.Task;

/**
 * Runs threads by random priorities, and sends each to the back when it comes to one of the sites
 * that the seed has picked. So threads gather at such a site, and take turns in a loop that has
 * one.
 */
final class Traps extends Prioritized {
  /** The traps wear out, since a long run would spend its time on switching. */
  private static final int CATCHES = 1 << 13;

  private final long salt;
  private final double share;
  private int left = CATCHES;

  Traps(Rng rng) {
    super(rng);
    salt = rng.nextLong();
    // From a half to one in 128, mostly towards the half.
    share = StrictMath.pow(2, -1 - 6 * rng.unit() * rng.unit());
  }

  @Override
  void reconsider(Candidates candidates, Task last) {
    if (left > 0 && isWorthHolding(last) && rankOfPlace(salt, last) < share) {
      left--;
      demote(last);
    }
  }
}
