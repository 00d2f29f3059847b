package dev.serialize.internal.search;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.model.Synchronizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Derives from one run the beginnings of runs that differ from it. Two steps of different threads
 * <em>race</em> if they conflict and the later could have come first. Its variant is the run up to
 * the earlier, then all that does not depend on that, then the later (Hwang, Tai and Huang). Sleep
 * sets and wakeup trees, from optimal partial-order reduction, keep any from being run twice.
 */
final class RaceVariants {
  private record Use(Step step, Touch touch) {}

  private final Execution execution;
  private final List<Node> path;
  private final int length;

  /** By step and thread: one more than the index of that thread's last step that comes before. */
  private final int[][] clocks;

  private final int[] latest;
  private final List<List<Use>> uses = new ArrayList<>();
  private int lastGlobal = -1;

  private RaceVariants(Execution execution, List<Node> path, int length) {
    this.execution = execution;
    this.path = path;
    this.length = length;
    clocks = new int[length][];
    latest = new int[execution.threads];
    Arrays.fill(latest, -1);
    for (int i = 0; i < execution.places; i++) {
      uses.add(new ArrayList<>(4));
    }
  }

  /** Adds the variants of the first so many steps to the nodes at which they part from the run. */
  static void plant(Execution execution, List<Node> path, int length) {
    RaceVariants variants = new RaceVariants(execution, path, length);
    // A variant takes in steps from after its race, so all must be ordered first.
    List<Runnable> races = new ArrayList<>();
    for (int i = 0; i < length; i++) {
      Step step = execution.steps.get(i);
      variants.findRaces(step, races);
      variants.order(step);
    }
    boolean whole = length == execution.steps.size();
    for (Step blocked : whole ? execution.blocked : List.<Step>of()) {
      variants.findRaces(blocked, races);
    }
    races.forEach(Runnable::run);
    variants.plantOtherWays(whole);
  }

  private void order(Step step) {
    int[] clock = past(step).clone();
    for (Touch touch : step.touches) {
      List<Use> earlier = uses.get(touch.place);
      for (int i = earlier.size() - 1; i >= 0; i--) {
        Use use = earlier.get(i);
        if (touch.writes || use.touch.writes) {
          join(clock, use.step.index);
        }
        if (use.touch.writes) {
          break;
        }
      }
      earlier.add(new Use(step, touch));
    }
    join(clock, lastGlobal);
    if (step.global) {
      Arrays.stream(latest).forEach(index -> join(clock, index));
      lastGlobal = step.index;
    }
    clock[step.thread] = step.index + 1;
    clocks[step.index] = clock;
    latest[step.thread] = step.index;
  }

  /** What must come before the step whatever it races with. */
  private int[] past(Step step) {
    int[] clock = latest[step.thread] < 0 ? new int[latest.length] : clocks[latest[step.thread]];
    if (step.after >= 0) {
      clock = clock.clone();
      join(clock, step.after);
    }
    return clock;
  }

  private void join(int[] clock, int index) {
    for (int thread = 0; index >= 0 && thread < clock.length; thread++) {
      clock[thread] = Math.max(clock[thread], clocks[index][thread]);
    }
  }

  private static boolean isIn(Step step, int[] clock) {
    return clock[step.thread] > step.index;
  }

  private void findRaces(Step later, List<Runnable> races) {
    int[] past = past(later);
    boolean gated = later.touches.stream().anyMatch(touch -> touch.need != 0);
    if (later.forced && !gated) {
      return;
    }
    for (Touch touch : later.touches) {
      List<Use> earlier = uses.get(touch.place);
      for (int i = earlier.size() - 1; i >= 0; i--) {
        Use use = earlier.get(i);
        boolean settled =
            !touch.writes && !use.touch.writes
                || isIn(use.step, past)
                || race(use.step, later, races);
        if (settled && use.touch.writes) {
          break;
        }
      }
    }
    for (int index : later.global && !later.forced ? latest : new int[] {lastGlobal}) {
      if (index >= 0 && !isIn(execution.steps.get(index), past)) {
        race(execution.steps.get(index), later, races);
      }
    }
  }

  /** Notes the race if the later step could have been taken without the earlier. */
  private boolean race(Step earlier, Step later, List<Runnable> races) {
    if (earlier.forced
        || later.isTick && !isClockReadyWithout(earlier, later)
        || !isEnabledWithout(earlier, later)) {
      return false;
    }
    races.add(() -> plant(earlier, later.with(Move.of(later.move.thread()))));
    return true;
  }

  /** A timer may also be set by a step between the two, which the variant keeps. */
  private boolean isClockReadyWithout(Step removed, Step tick) {
    for (int i = removed.index + 1; i < tick.index && !removed.clockWasReady; i++) {
      if (execution.steps.get(i).setsTimer && !isIn(removed, clocks[i])) {
        return true;
      }
    }
    return removed.clockWasReady;
  }

  private boolean isEnabledWithout(Step removed, Step later) {
    boolean needsOne = false;
    boolean hasOne = false;
    for (Touch touch : later.touches) {
      if (touch.need != 0) {
        boolean met = Synchronizer.admits(levelWithout(removed, touch), touch.need);
        if (!touch.optional && !met) {
          return false;
        }
        needsOne |= touch.optional;
        hasOne |= touch.optional && met;
      }
    }
    return hasOne || !needsOne;
  }

  /**
   * The level that a place would have had if a step, and all that depends on it, had not happened.
   */
  private int levelWithout(Step removed, Touch touch) {
    int level = touch.level;
    List<Use> earlier = uses.get(touch.place);
    for (int i = earlier.size() - 1; i >= 0 && earlier.get(i).step.index >= removed.index; i--) {
      Use use = earlier.get(i);
      if (use.touch.writes && isIn(removed, clocks[use.step.index])) {
        level = use.touch.level;
      }
    }
    return level;
  }

  /** The choices that are not about order, and the steps that never came to be. */
  private void plantOtherWays(boolean whole) {
    for (Step step : execution.steps.subList(0, length)) {
      for (Move other : step.alternatives) {
        plant(step, step.with(other));
      }
      if (step.cancelsTimer && step.clockWasReady) {
        plant(step, requireNonNull(execution.tick));
      }
    }
    if (whole && execution.cut) {
      Step last = execution.steps.get(length - 1);
      for (long rival : last.rivals) {
        path.get(length - 1).offer(Move.of(rival));
      }
    }
  }

  private void plant(Step earlier, Step instead) {
    List<Step> variant = new ArrayList<>();
    for (int i = earlier.index + 1; i < length; i++) {
      if (!isIn(earlier, clocks[i])) {
        variant.add(execution.steps.get(i));
      }
    }
    variant.add(instead);
    path.get(earlier.index).insert(variant);
  }
}
