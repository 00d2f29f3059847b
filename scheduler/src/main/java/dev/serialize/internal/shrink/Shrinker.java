package dev.serialize.internal.shrink;

import static java.util.Objects.requireNonNull;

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
 * Looks for the same failure with the fewest preemptions, then the fewest steps.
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
  public interface Lab {
    /**
     * Runs the program under the strategy, which it may ask for more than once, keeping the last.
     */
    Outcome run(Supplier<Strategy> strategy);
  }

  /** How a run ended. */
  public enum Outcome {
    SAME_FAILURE,
    OTHER,
    /** No further run can be trusted. */
    STOP
  }

  private final Lab lab;
  private final long deadline;
  private long maxSteps = Long.MAX_VALUE;
  private boolean stopped;

  /** The steps that have been spent since the last improvement. */
  private long fruitless;

  private @Nullable Take best;
  private Script script = Script.EMPTY;
  private @Nullable Take latest;

  private Shrinker(Lab lab, long nanos) {
    this.lab = lab;
    deadline = System.nanoTime() + Math.min(nanos, Long.MAX_VALUE / 2);
  }

  /**
   * Returns a source of strategies that each lead to the simplest failing run that was found in so
   * many nanoseconds; or null if there is none simpler than the given one.
   */
  public static @Nullable Supplier<Strategy> shrink(List<Segment> failing, Lab lab, long nanos) {
    Shrinker shrinker = new Shrinker(lab, nanos);
    if (!shrinker.attempt(unused -> Replay.strict(failing, new RoundRobin()))) {
      return null;
    }
    Take original = shrinker.best();
    shrinker.maxSteps = 4 * original.steps + 10_000;
    shrinker.edit();
    if (shrinker.searchAfresh()) {
      shrinker.edit();
    }
    Script simplest = shrinker.script;
    long steps = shrinker.maxSteps;
    return shrinker.best() == original
        ? null
        : () ->
            new Take(
                progress -> new Performer(simplest, progress),
                System.nanoTime() + Math.min(nanos, Long.MAX_VALUE / 4) * 2,
                steps);
  }

  private Take best() {
    return requireNonNull(best);
  }

  private void edit() {
    fruitless = 0;
    boolean improved = true;
    while (improved && !isDone()) {
      improved = editChunks(true);
      if (!improved) {
        improved = editChunks(false);
        for (long thread : script.threads()) {
          improved |= !isDone() && attempt(script.withoutThread(thread));
        }
        for (Script.Nth choice : script.rarities()) {
          improved |= attempt(script.without(choice));
        }
      }
    }
  }

  /** Works from the end, where an edit leaves most of the run as it was. */
  private boolean editChunks(boolean preempted) {
    boolean improved = false;
    for (int size = Integer.highestOneBit(2 * script.turns().size()); size > 0; size /= 2) {
      for (int to = script.turns().size(); to > 0 && !isDone(); ) {
        int from = Math.max(0, to - size);
        if (script.isCut(from, to) == preempted) {
          improved |= attempt(script.uncut(from, to)) || attempt(script.without(from, to));
        }
        to = Math.min(from, script.turns().size());
      }
    }
    return improved;
  }

  /** With few preemptions left, editing a long schedule turn by turn would only use up the time. */
  private boolean isDone() {
    return isOver() || fruitless > PATIENCE * (1L + best().preemptions);
  }

  private boolean searchAfresh() {
    // By preemptions; within one queue, the routes with fewer departures come first.
    TreeMap<Integer, ArrayDeque<Detour.Route>> routes = new TreeMap<>();
    routes.put(0, new ArrayDeque<>(List.of(Detour.Route.STRAIGHT)));
    int runs = 0;
    long steps = 0;
    int bound = best().preemptions - 1;
    for (int level = 0; level <= bound && routes.containsKey(level); level++) {
      ArrayDeque<Detour.Route> queue = requireNonNull(routes.get(level));
      // With many threads the free choices never run out, and must leave runs for the next level.
      int limit = level == bound ? MAX_FRESH_RUNS : (runs + MAX_FRESH_RUNS) / 2;
      for (; !queue.isEmpty() && runs < limit && steps < MAX_FRESH_STEPS && !isOver(); runs++) {
        Detour.Route route = queue.remove();
        if (attempt(unused -> new Detour(route, bound))) {
          return true;
        }
        Take take = requireNonNull(latest);
        steps += take.steps;
        if (take.strategy() instanceof Detour detour) {
          for (Detour.Route branch : detour.branches) {
            routes.computeIfAbsent(branch.preemptions(), unused -> new ArrayDeque<>()).add(branch);
          }
        }
      }
    }
    return false;
  }

  private boolean isOver() {
    return stopped || System.nanoTime() - deadline > 0;
  }

  private boolean attempt(Script edited) {
    return !edited.equals(script) && attempt(progress -> new Performer(edited, progress));
  }

  /** Returns whether the run is the new best. */
  private boolean attempt(Function<Progress, Strategy> strategy) {
    if (isOver()) {
      return false;
    }
    Outcome outcome =
        lab.run(
            () -> {
              latest = new Take(strategy, deadline, maxSteps);
              return latest;
            });
    Take take = requireNonNull(latest);
    stopped = outcome == Outcome.STOP;
    fruitless += RUN_STEPS + take.steps;
    if (outcome != Outcome.SAME_FAILURE || best != null && Take.ORDER.compare(take, best) >= 0) {
      return false;
    }
    fruitless = 0;
    best = take;
    script = take.script();
    return true;
  }
}
