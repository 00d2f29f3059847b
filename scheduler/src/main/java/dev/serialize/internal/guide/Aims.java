package dev.serialize.internal.guide;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.model.Rng;
import dev.serialize.internal.strategy.AimedSeed;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;

/**
 * Chooses the aimed seeds of one round. The places take turns, since one hold tries many of a
 * place's orders at once. A place with an order that no run has had gets more turns.
 */
final class Aims {
  /** Orders that have been seen are tried too: a hold brings the two touches close together. */
  private static final double UNSEEN_WEIGHT = 3;

  /** An order that so many seeds have aimed at in vain is probably impossible. */
  private static final int HOPELESS_TRIES = 32;

  private static final int FEW_TRIES = 16;
  private static final int MANY_TRIES = 128;

  /** Of ten seeds, so many have a second hold at any place, and so many the one that led there. */
  private static final int WITH_ANY = 5;

  private static final int WITH_FIRST = 2;

  /** The orders that a hold at one place aims at. */
  private static final class Stop {
    final List<Aim> aims = new ArrayList<>();
    double weight;
    long tries;
    long rank;

    double turn() {
      return (tries + 1) / weight;
    }
  }

  private final Rng rng;
  private final List<Stop> stops;
  private final PriorityQueue<Stop> queue =
      new PriorityQueue<>(
          Comparator.comparingDouble(Stop::turn).thenComparingLong(stop -> stop.rank));

  Aims(Learnt learnt, long stall, Rng rng) {
    this.rng = rng;
    Map<Long, Stop> byPlace = new LinkedHashMap<>();
    for (Pair pair : learnt.pairs.values()) {
      for (int order = pair.isTimeout ? Sighting.RAN_OUT : 0; order < 2; order++) {
        Aim aim = new Aim(pair, order);
        if (pair.isRace() && !(aim.isUnseen() && pair.isBeyond(stall))) {
          Stop stop = byPlace.computeIfAbsent(aim.held().key(), unused -> new Stop());
          stop.aims.add(aim);
          stop.tries += aim.tries();
          stop.weight = Math.max(stop.weight, weightOf(aim));
        }
      }
    }
    stops = List.copyOf(byPlace.values());
    stops.forEach(stop -> stop.rank = rng.nextLong());
    queue.addAll(stops);
  }

  private static double weightOf(Aim aim) {
    return (aim.isUnseen() && aim.tries() < HOPELESS_TRIES ? UNSEEN_WEIGHT : 1)
        * (aim.held().inProgram() ? 1 : 0.5);
  }

  /**
   * Of each {@link Round#GROUP} runs, how many are worth aiming. That falls as the tries mount up.
   */
  int share() {
    long fewest = Long.MAX_VALUE;
    for (Stop stop : stops) {
      fewest = Math.min(fewest, stop.tries);
    }
    // Each hold can be combined with any other, so with more places it takes longer to try them.
    long many = Math.max(MANY_TRIES, (long) FEW_TRIES * stops.size());
    return stops.isEmpty()
        ? 0
        : fewest < FEW_TRIES ? 12 : fewest < many ? 8 : fewest < 4 * many ? 4 : 1;
  }

  /**
   * The next seed, which is to be tried in so many variants. It is negated if it is to have switch
   * points at plain accesses.
   */
  long next(long variants) {
    Stop stop = requireNonNull(queue.poll());
    Aim aim = stop.aims.get(0);
    for (Aim other : stop.aims) {
      aim = (other.tries() + 1) / weightOf(other) < (aim.tries() + 1) / weightOf(aim) ? other : aim;
    }
    aim.pair().tries[aim.order()] += variants;
    stop.tries += variants;
    queue.add(stop);
    int kind = rng.below(10);
    long first = aim.pair().firstSeed;
    long seed;
    boolean isPlain = aim.isPlain();
    if (kind < WITH_FIRST && AimedSeed.is(first)) {
      seed =
          AimedSeed.of(
              aim.code(),
              AimedSeed.holdOf(first, 0),
              Math.max(aim.pair().steps, AimedSeed.longestDistance(first)));
    } else if (kind >= 10 - WITH_ANY && stop.tries > variants) {
      List<Aim> others = stops.get(rng.below(stops.size())).aims;
      Aim other = others.get(rng.below(others.size()));
      seed = AimedSeed.of(aim.code(), other.code(), Math.max(aim.pair().steps, other.pair().steps));
      isPlain |= other.isPlain();
    } else {
      seed = AimedSeed.of(aim.code(), AimedSeed.noHold(rng.nextLong()), aim.pair().steps);
    }
    // Plain accesses make a run slow, but the bug may need a switch at one besides the hold.
    isPlain |= rng.below(4) == 0;
    seed = AimedSeed.vary(seed, rng.nextLong(), isPlain);
    return isPlain ? -seed : seed;
  }
}
