package dev.serialize.internal.guide;

import dev.serialize.internal.options.Durations;
import dev.serialize.internal.result.PairCoverage;
import dev.serialize.internal.strategy.AimedSeed;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** All that a search has learnt, and from which another can go on. */
public final class Learnt {
  /** Further pairs are not counted, and only blind seeds try them. */
  static final int MAX_PAIRS = 20_000;

  /** In the order in which they were first seen. */
  final Map<Long, Pair> pairs = new LinkedHashMap<>();

  /** The checksums of the classes that it is about, by name. */
  public final Map<String, Long> classes = new TreeMap<>();

  long runs;

  /** The first blind seed, and how many have been used. */
  long firstSeed;

  long blindSeeds;

  /** A seed that has not passed. The next search must not go on past it. */
  @Nullable Long failedSeed;

  void add(Sighting seen, long run, long seed) {
    Pair pair = pairs.get(seen.pair());
    if (pair == null && pairs.size() < MAX_PAIRS) {
      boolean isTurned = seen.order() == 1 && !seen.isTimeout();
      pair =
          new Pair(
              seen.pair(),
              seen.isTimeout(),
              isTurned ? seen.second() : seen.first(),
              isTurned ? seen.first() : seen.second());
      pair.firstSeed = seed;
      pairs.put(pair.id, pair);
    }
    if (pair != null) {
      pair.add(seen, run);
    }
  }

  /** The figures for the user, who knows nothing of the places inside the JDK. */
  public PairCoverage coverage(long stall) {
    List<PairCoverage.Seen> all = new ArrayList<>();
    for (Pair pair : pairs.values()) {
      if (pair.isRace()
          && (pair.isTimeout || pair.places[0].inProgram())
          && pair.places[1].inProgram()) {
        all.add(
            new PairCoverage.Seen(
                Long.toHexString(pair.id),
                pair.places[0].label(),
                pair.places[1].label(),
                pair.seenIn[0],
                pair.seenIn[1]));
      }
    }
    PairCoverage coverage = PairCoverage.of(runs, all);
    coverage.full = pairs.size() == MAX_PAIRS;
    pairs.values().stream()
        .filter(pair -> pair.isBeyond(stall))
        .min(Comparator.comparingLong(pair -> pair.timer.delay()))
        .ifPresent(
            pair -> {
              long millis = (pair.timer.delay() + 999_999) / 1_000_000;
              coverage.longerDelayMillis = millis;
              coverage.remark =
                  "a delay of "
                      + Durations.format(1_000_000 * millis)
                      + " would outlast "
                      + pair.timer.place()
                      + "; runs have delays of up to "
                      + Durations.format(stall)
                      + ", which the option stall sets";
            });
    return coverage;
  }

  /**
   * A seed that aims at an order which needs a long delay.
   *
   * @param delay in nanoseconds
   */
  public record LongHold(long seed, long delay) {}

  /**
   * Seeds that hold a thread in a window for as long as another sleeps, where that is longer than
   * the first bound and within the second. There are so many for each place, and the places take
   * turns.
   */
  public List<LongHold> longHolds(long stall, long longest, int each) {
    Map<Long, Pair> byPlace = new LinkedHashMap<>();
    for (Pair pair : pairs.values()) {
      if (pair.isBeyond(stall) && pair.timer.hidesWindow() && pair.timer.delay() <= longest) {
        byPlace.putIfAbsent(new Aim(pair, pair.missingOrder()).held().key(), pair);
      }
    }
    List<LongHold> holds = new ArrayList<>();
    for (int variant = 0; variant < each; variant++) {
      for (Pair pair : byPlace.values()) {
        Aim aim = new Aim(pair, pair.missingOrder());
        long seed = AimedSeed.of(aim.code(), 0, pair.steps);
        holds.add(
            new LongHold(AimedSeed.vary(seed, 4L * variant, aim.isPlain()), pair.timer.delay()));
      }
    }
    return holds;
  }
}
