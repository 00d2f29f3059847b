package dev.serialize.internal.shrink;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.model.Choice;
import dev.serialize.internal.model.Limit;
import dev.serialize.internal.model.Strategy;
import dev.serialize.internal.schedule.Replay;
import dev.serialize.internal.schedule.Segment;
import dev.serialize.internal.strategy.RoundRobin;
import java.util.ArrayDeque;
import java.util.List;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Looks for the same failure with the fewest faults, then with no stale read, then with the fewest
 * preemptions, then the fewest steps.
 *
 * <p>It first edits the failing schedule, halving the size of its edits until none helps. Edits can
 * end in a local minimum, so it then tries schedules with fewer preemptions from scratch, simplest
 * first. Both are bounded by counts, so the result depends on time only if the budget runs out.
 */
public final class Shrinker {
  private static final int MAX_FRESH_RUNS = 400;
  private static final int MAX_FRESH_STEPS = 200_000;

  /** For each preemption and one more, how many steps may pass without an improvement. */
  private static final int PATIENCE = 100_000;

  /** What it costs to begin a run, in steps. */
  private static final int RUN_STEPS = 500;

  /** Makes the runs. */
  public interface Maker {
    /**
     * Runs the program under the strategy, which it may ask for more than once, keeping the last.
     */
    Outcome run(Supplier<Strategy> strategy);
  }

  /** How a run ended. */
  public enum Outcome {
    SAME_FAILURE,
    PASS,
    OTHER,
    /** No further run can be trusted. */
    STOP
  }

  private final Maker maker;

  /** The time for all attempts, and the steps for each. */
  private Limit limit;

  private boolean stopped;

  /** The steps that have been spent since the last improvement. */
  private long fruitless;

  private @Nullable Attempt best;
  private EditableSchedule schedule = EditableSchedule.EMPTY;
  private @Nullable Attempt latest;

  private Shrinker(Maker maker, long nanos) {
    this.maker = maker;
    limit = Limit.ofTime(nanos);
  }

  /**
   * Returns a source of strategies that each lead to the simplest failing run that was found in so
   * many nanoseconds; or null if there is none simpler than the given one.
   */
  public static @Nullable Supplier<Strategy> shrink(
      List<Segment> failing, Maker maker, long nanos) {
    Shrinker shrinker = new Shrinker(maker, nanos);
    if (!shrinker.attempt(unused -> Replay.strict(failing, new RoundRobin()))) {
      return null;
    }
    Attempt original = shrinker.best();
    shrinker.limit = shrinker.limit.withCount(4 * original.steps + 10_000);
    shrinker.dropFaults();
    shrinker.edit();
    if (shrinker.searchAfresh()) {
      shrinker.edit();
    }
    EditableSchedule simplest = shrinker.schedule;
    long steps = shrinker.limit.count();
    return shrinker.best() == original
        ? null
        : () ->
            new Attempt(
                progress -> new EditedReplay(simplest, progress), Limit.of(steps, nanos).share(2));
  }

  private Attempt best() {
    return requireNonNull(best);
  }

  /** Comes first, since in a long run the edits may use up the time. */
  private void dropFaults() {
    for (EditableSchedule.Nth choice : schedule.rarities()) {
      if (choice.kind() == Choice.Topic.FAULT) {
        attempt(schedule.without(choice));
      }
    }
  }

  private void edit() {
    fruitless = 0;
    boolean improved = true;
    while (improved && !isDone()) {
      improved = editChunks(true);
      if (!improved) {
        improved = editChunks(false);
        for (long thread : schedule.threads()) {
          improved |= !isDone() && attempt(schedule.withoutThread(thread));
        }
        for (EditableSchedule.Nth choice : schedule.rarities()) {
          improved |= attempt(schedule.without(choice));
        }
      }
    }
  }

  /** Works from the end, where an edit leaves most of the run as it was. */
  private boolean editChunks(boolean preempted) {
    boolean improved = false;
    for (int size = Integer.highestOneBit(2 * schedule.turns().size()); size > 0; size /= 2) {
      for (int to = schedule.turns().size(); to > 0 && !isDone(); ) {
        int from = Math.max(0, to - size);
        if (schedule.isCut(from, to) == preempted) {
          improved |= attempt(schedule.uncut(from, to)) || attempt(schedule.without(from, to));
        }
        to = Math.min(from, schedule.turns().size());
      }
    }
    return improved;
  }

  /** With few preemptions left, editing a long schedule turn by turn would only use up the time. */
  private boolean isDone() {
    return isOver() || fruitless > PATIENCE * (1L + best().preemptions);
  }

  private boolean searchAfresh() {
    // By preemptions; within one queue, the paths with fewer departures come first.
    TreeMap<Integer, ArrayDeque<DeviatingStrategy.Deviation>> deviations = new TreeMap<>();
    deviations.put(0, new ArrayDeque<>(List.of(DeviatingStrategy.Deviation.NONE)));
    int runs = 0;
    long steps = 0;
    // A schedule with no stale read is simpler even if it has more preemptions.
    int bound = Math.max(best().preemptions - 1, best().readsStale ? 2 : -1);
    for (int level = 0; level <= bound && deviations.containsKey(level); level++) {
      ArrayDeque<DeviatingStrategy.Deviation> queue = requireNonNull(deviations.get(level));
      // With many threads the free choices never run out, and must leave runs for the next level.
      int limit = level == bound ? MAX_FRESH_RUNS : (runs + MAX_FRESH_RUNS) / 2;
      for (; !queue.isEmpty() && runs < limit && steps < MAX_FRESH_STEPS && !isOver(); runs++) {
        DeviatingStrategy.Deviation deviation = queue.remove();
        if (attempt(unused -> new DeviatingStrategy(deviation, bound))) {
          return true;
        }
        Attempt attempt = requireNonNull(latest);
        steps += attempt.steps;
        if (attempt.strategy() instanceof DeviatingStrategy deviating) {
          for (DeviatingStrategy.Deviation branch : deviating.branches) {
            deviations
                .computeIfAbsent(branch.preemptions(), unused -> new ArrayDeque<>())
                .add(branch);
          }
        }
      }
    }
    return false;
  }

  private boolean isOver() {
    return stopped || !limit.hasTime();
  }

  private boolean attempt(EditableSchedule edited) {
    return !edited.equals(schedule) && attempt(progress -> new EditedReplay(edited, progress));
  }

  /** Returns whether the run is the new best. */
  private boolean attempt(Function<Progress, Strategy> strategy) {
    if (isOver()) {
      return false;
    }
    Outcome outcome =
        maker.run(
            () -> {
              latest = new Attempt(strategy, limit);
              return latest;
            });
    Attempt attempt = requireNonNull(latest);
    stopped = outcome == Outcome.STOP;
    fruitless += RUN_STEPS + attempt.steps;
    if (outcome != Outcome.SAME_FAILURE
        || attempt.wasCut
        || best != null && Attempt.ORDER.compare(attempt, best) >= 0) {
      return false;
    }
    fruitless = 0;
    best = attempt;
    schedule = attempt.schedule();
    return true;
  }
}
