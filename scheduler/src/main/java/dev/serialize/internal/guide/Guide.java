package dev.serialize.internal.guide;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.model.Rng;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.PriorityQueue;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Gives each run of a search its seed.
 *
 * <p>The runs come in rounds. The seeds of a round follow from all the runs before the previous
 * round, and from no others. So they are the same however many workers there are, and those seldom
 * have to wait for each other.
 */
public final class Guide {
  private static final int MIN_ROUND = 2;

  /** A round adds one run for each so many before it. */
  private static final int GROWTH = 6;

  private static final int MAX_ROUND = 1 << 16;
  private static final int MAX_AIMS = 512;

  /** Of {@link Round#GROUP} runs, so many are aimed while a place has had few tries, and after. */
  private static final int EAGER_SHARE = 3;

  private static final int LASTING_SHARE = 2;
  private static final int FEW_TRIES = 16;

  private final Learnt learnt;
  private final boolean aims;
  private final long stride;
  private final long stall;
  private final long earlierRuns;

  /** By their first index. */
  private final NavigableMap<Long, Round> rounds = new TreeMap<>();

  private final PriorityQueue<Sighting> pending =
      new PriorityQueue<>(
          Comparator.comparingLong(Sighting::run)
              .thenComparingLong(Sighting::pair)
              .thenComparingInt(Sighting::order)
              .thenComparingLong(seen -> seen.timer().delay()));

  /** The index after the latest round, and the first blind seed that no round has. */
  private long planned;

  private long nextBlind;

  /**
   * Makes a guide.
   *
   * @param learnt from earlier searches; this one adds to it
   * @param aims whether any seeds are aimed
   */
  public Guide(Learnt learnt, long firstSeed, long stride, long stall, boolean aims) {
    this.learnt = learnt;
    this.aims = aims;
    this.stride = stride;
    this.stall = stall;
    earlierRuns = learnt.runs;
    learnt.blindSeeds = learnt.firstSeed == firstSeed ? learnt.blindSeeds : 0;
    learnt.firstSeed = firstSeed;
    nextBlind = firstSeed + learnt.blindSeeds * stride;
    if (learnt.failedSeed != null) {
      rounds.put(planned, new Round(planned, ++planned, learnt.failedSeed, 0, 0, List.of()));
    }
  }

  /**
   * The round of a run, or null if it rests on runs that have not ended.
   *
   * @param done all runs below this index have ended
   */
  public @Nullable Round roundOf(long index, long done) {
    while (index >= planned) {
      long needed = rounds.isEmpty() ? 0 : rounds.lastKey();
      if (aims && done < needed) {
        return null;
      }
      learn(Math.min(done, needed));
      plan();
    }
    return requireNonNull(rounds.floorEntry(index)).getValue();
  }

  private void plan() {
    long start = planned;
    planned += Math.max(MIN_ROUND, Math.min(MAX_ROUND, start / GROWTH));
    Aims choice =
        aims ? new Aims(learnt, stall, new Rng(learnt.firstSeed, earlierRuns + start)) : null;
    List<Long> seeds = new ArrayList<>();
    int share = 0;
    if (choice != null && !choice.isEmpty()) {
      share = choice.hasFewerTriesThan(FEW_TRIES) ? EAGER_SHARE : LASTING_SHARE;
      while (seeds.size() < Math.min(MAX_AIMS, Round.aimedAmong(start, planned, share))) {
        seeds.add(choice.next());
      }
    }
    Round round = new Round(start, planned, nextBlind, stride, share, seeds);
    rounds.put(start, round);
    nextBlind += round.blindBefore(planned) * stride;
  }

  public long seedOf(long index) {
    return requireNonNull(rounds.floorEntry(index)).getValue().seedOf(index);
  }

  public void add(List<Sighting> sightings) {
    pending.addAll(sightings);
  }

  /** Takes in what the runs below this index have shown. */
  private void learn(long done) {
    while (!pending.isEmpty() && pending.element().run() < done) {
      Sighting seen = pending.remove();
      learnt.add(seen, earlierRuns + seen.run() + 1, seedOf(seen.run()));
    }
    learnt.runs = Math.max(learnt.runs, earlierRuns + done);
    Round round = done == 0 ? null : requireNonNull(rounds.floorEntry(done - 1)).getValue();
    if (round != null && round.stride() != 0) {
      learnt.blindSeeds =
          (round.firstBlind() - learnt.firstSeed) / stride + round.blindBefore(done);
    }
  }

  /** Whether more runs are unlikely to show more. */
  public boolean isSettled() {
    return learnt.coverage(stall).isSettled() && pending.stream().allMatch(learnt::has);
  }

  /** What is known so far. It lags behind the runs, by up to two rounds. */
  public Learnt learnt() {
    return learnt;
  }

  /**
   * Ends the search.
   *
   * @param done all runs below this index have ended
   * @param failedSeed that of the first run which has not passed, if there is one
   */
  public Learnt finish(long done, @Nullable Long failedSeed) {
    learn(done);
    learnt.failedSeed = failedSeed != null || done > 0 ? failedSeed : learnt.failedSeed;
    return learnt;
  }
}
