package dev.serialize.internal.guide;

import dev.serialize.internal.model.Site;
import dev.serialize.internal.strategy.AimedSeed;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * What a worker's runs show, without what it has already told. Whoever makes a run, the guide so
 * hears of each order's first run, longest distance and shortest delay.
 */
public final class Sightings implements PairWatch.Sink {
  /** By pair and order: the longest distance and the shortest delay that have been told. */
  private final Map<Long, long[]> told = new HashMap<>();

  private final Set<String> classes = new HashSet<>();
  private List<Sighting> news = new ArrayList<>();
  private List<String> newClasses = new ArrayList<>();
  private long latestRun = -1;
  private long maxSteps;

  /**
   * Whether the run of this index is watched. That takes time, and new orders grow rare. The
   * strides are prime, so that all kinds of seed have their share.
   */
  public static boolean isWatched(long run) {
    return run % (run < 256 ? 1 : run < 2048 ? 5 : run < 32_768 ? 31 : 251) == 0;
  }

  public PairWatch watch(long run, long seed) {
    if (run < latestRun) {
      told.clear();
    }
    latestRun = run;
    // A hold adds to the distance, which must not lead to ever longer holds.
    maxSteps = AimedSeed.is(seed) ? AimedSeed.longestDistance(seed) : Long.MAX_VALUE;
    return new PairWatch(this, run);
  }

  @Override
  public boolean wants(long pair, int order, long steps, long delay) {
    long[] known = told.get(2 * pair + order);
    return known == null
        ? told.size() < 4 * Learnt.MAX_PAIRS
        : distance(steps) > known[0] || delay < known[1];
  }

  /** Only its magnitude matters. */
  private long distance(long steps) {
    return Long.highestOneBit(Math.min(steps, maxSteps));
  }

  @Override
  public void add(Sighting seen) {
    long steps = distance(seen.steps());
    long[] known =
        told.computeIfAbsent(
            2 * seen.pair() + seen.order(), unused -> new long[] {0, Long.MAX_VALUE});
    known[0] = Math.max(known[0], steps);
    known[1] = Math.min(known[1], seen.timer().delay());
    news.add(
        new Sighting(
            seen.pair(),
            seen.order(),
            seen.first(),
            seen.second(),
            seen.isTimeout(),
            seen.thread(),
            seen.run(),
            steps,
            seen.timer()));
  }

  @Override
  public void reached(Site site) {
    if (site.inProgram && classes.add(site.className)) {
      newClasses.add(site.className);
    }
  }

  /** Those since the last call. */
  public List<Sighting> take() {
    List<Sighting> taken = news;
    news = new ArrayList<>();
    return taken;
  }

  /**
   * The classes whose code threads have run side by side for the first time since the last call.
   */
  public List<String> takeClasses() {
    List<String> taken = newClasses;
    newClasses = new ArrayList<>();
    return taken;
  }
}
