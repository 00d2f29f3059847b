package dev.serialize.internal.guide;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.model.Rng;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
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

  private static final int MAX_ROUND = 1 << 18;
  private static final int MAX_AIMS = 512;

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
      learn(learnt, pending, Math.min(done, needed));
      plan();
    }
    return requireNonNull(rounds.floorEntry(index)).getValue();
  }

  private void plan() {
    long start = planned;
    // Most is learnt in the first runs. Later, the end of a round only breaks up a batch.
    long length = start < 96 ? start / 6 : start < 1024 ? start / 3 : start;
    planned += Math.max(MIN_ROUND, Math.min(MAX_ROUND, length));
    Aims choice =
        aims ? new Aims(learnt, stall, new Rng(learnt.firstSeed, earlierRuns + start)) : null;
    List<Long> seeds = new ArrayList<>();
    int share = choice == null ? 0 : choice.share();
    long aimed = Round.aimedAmong(start, planned, share);
    while (choice != null && seeds.size() < Math.min(MAX_AIMS, aimed)) {
      seeds.add(choice.next(Math.max(1, aimed / MAX_AIMS)));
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
  private void learn(Learnt into, PriorityQueue<Sighting> sightings, long done) {
    while (!sightings.isEmpty() && sightings.element().run() < done) {
      Sighting seen = sightings.remove();
      into.add(seen, earlierRuns + seen.run() + 1, seedOf(seen.run()));
    }
    into.runs = Math.max(into.runs, earlierRuns + done);
    Round round = done == 0 ? null : requireNonNull(rounds.floorEntry(done - 1)).getValue();
    if (round != null && round.stride() != 0) {
      into.blindSeeds = (round.firstBlind() - into.firstSeed) / stride + round.blindBefore(done);
    }
  }

  /** Whether more runs are unlikely to show more. */
  public boolean isSettled(long done) {
    return snapshot(done).coverage(stall).isSettled();
  }

  /** Takes the checksums of classes that the runs have come to. */
  public void addClasses(Map<String, Long> checksums) {
    learnt.classes.putAll(checksums);
  }

  /** All that the runs below this index have shown, which is more than the rounds may rest on. */
  public Learnt snapshot(long done) {
    Learnt copy = LearntFile.parse(LearntFile.format(learnt, ""), "");
    learn(copy, new PriorityQueue<>(pending), done);
    return copy;
  }

  /**
   * Ends the search.
   *
   * @param done all runs below this index have ended
   * @param failedSeed that of the first run which has not passed, if there is one
   */
  public Learnt finish(long done, @Nullable Long failedSeed) {
    learn(learnt, pending, done);
    learnt.failedSeed = failedSeed != null || done > 0 ? failedSeed : learnt.failedSeed;
    return learnt;
  }
}
