package dev.serialize.internal.shrink;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.model.Limit;
import dev.serialize.internal.model.Strategy;
import dev.serialize.internal.schedule.Replay;
import dev.serialize.internal.schedule.Segment;
import dev.serialize.internal.strategy.RoundRobin;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the two steps whose order decides whether a run fails.
 *
 * <p>A <em>standstill</em> is a stretch in which a thread could have run, and others did. If the
 * run passes when that thread goes first, two binary searches find how many of its steps must go
 * first, and how late in the standstill the last of them may still come. A third finds how much
 * earlier the thread may stop with the same failure.
 */
public final class Reorderings {
  private static final int MAX_GAPS = 24;
  private static final int MAX_STEPS = 300_000;

  /** How far a thread is moved beyond what the failing run has shown of it. */
  private static final int SPARE_MOVES = 1000;

  private static final int FEW_MOVES = 16;

  /** The steps from one index up to another, none of them the thread's. */
  private record Standstill(int id, int from, int to, boolean isPreemption) {}

  /** A run that has been made. */
  private record Made(
      Shrinker.Outcome outcome,
      Supplier<Strategy> strategy,
      List<Step> steps,
      EditableSchedule schedule) {
    boolean fails() {
      return outcome == Shrinker.Outcome.SAME_FAILURE;
    }

    boolean passes() {
      return outcome == Shrinker.Outcome.PASS;
    }
  }

  private final Shrinker.Maker maker;
  private final Limit time;
  private Made original;
  private final Iterator<Standstill> standstills;
  private long maxSteps = MAX_STEPS;
  private boolean hasFound;
  private boolean stopped;
  private @Nullable Attempt latest;

  /** Runs the failing schedule. */
  public Reorderings(List<Segment> failing, Shrinker.Maker maker, Limit time) {
    this.maker = maker;
    this.time = time;
    original = make(unused -> Replay.strict(failing, new RoundRobin()), true);
    maxSteps = 4L * original.steps.size() + 10_000;
    standstills =
        (original.fails() ? standstills(original.steps) : List.<Standstill>of()).iterator();
  }

  /**
   * Returns the next one, or null. Preemptions come first, and of those the last, after which the
   * failure can no longer be avoided.
   */
  public @Nullable Reordering next(boolean preemptionsOnly) {
    while (standstills.hasNext() && !isOver()) {
      Standstill standstill = standstills.next();
      Reordering found = preemptionsOnly && !standstill.isPreemption ? null : narrow(standstill);
      if (found != null && !isOver()) {
        hasFound = true;
        return found;
      }
    }
    Reordering found = hasFound || !original.fails() ? null : lastStraggler();
    hasFound = true;
    return isOver() ? null : found;
  }

  /**
   * Where the run ends with several threads behind, no single one may mend it. So they catch up in
   * turn, just before the last turn, and the one with which the run passes decides.
   */
  private @Nullable Reordering lastStraggler() {
    for (int round = 0, id = -1; round < MAX_GAPS && !isOver(); round++) {
      List<Step> steps = original.steps;
      int end = steps.size();
      int previous = id;
      Standstill standstill =
          standstills(steps).stream()
              .filter(each -> each.to == end)
              .min(
                  Comparator.<Standstill, Boolean>comparing(each -> each.id <= previous)
                      .thenComparingInt(Standstill::id))
              .orElse(null);
      if (standstill == null) {
        break;
      }
      id = standstill.id;
      int from = end - 1;
      while (from > standstill.from && steps.get(from - 1).id() == steps.get(from).id()) {
        from--;
      }
      Made moved = advance(original, id, from, SPARE_MOVES, true);
      if (moved.passes()) {
        return narrow(new Standstill(id, from, end, false));
      }
      original = moved.fails() ? moved : original;
    }
    return null;
  }

  private static List<Standstill> standstills(List<Step> steps) {
    List<Standstill> standstills = new ArrayList<>();
    Map<Integer, Integer> since = new HashMap<>();
    for (int i = 0; i < steps.size(); i++) {
      Step step = steps.get(i);
      Integer from = since.remove(step.id());
      if (from != null) {
        standstills.add(standstill(steps, step.id(), from, i));
      }
      int index = i;
      IntStream.concat(step.enabled().stream(), step.sleeping().stream())
          .filter(id -> id != step.id())
          .forEach(id -> since.putIfAbsent(id, index));
    }
    since.forEach((id, from) -> standstills.add(standstill(steps, id, from, steps.size())));
    return standstills.stream()
        .sorted(
            Comparator.<Standstill, Boolean>comparing(standstill -> !standstill.isPreemption)
                .thenComparingInt(standstill -> -standstill.from)
                .thenComparingInt(standstill -> standstill.id))
        .limit(MAX_GAPS)
        .toList();
  }

  private static Standstill standstill(List<Step> steps, int id, int from, int to) {
    boolean isPreemption =
        from > 0 && steps.get(from - 1).id() == id && steps.get(from).enabled().get(id);
    return new Standstill(id, from, to, isPreemption);
  }

  private @Nullable Reordering narrow(Standstill standstill) {
    int most =
        2
                * (int)
                    original.steps.stream()
                        .skip(standstill.to)
                        .filter(step -> step.id() == standstill.id)
                        .count()
            + SPARE_MOVES;
    Made furthest = advance(original, standstill.id, standstill.from, most, false);
    // A thread that never waits may come round to the same place, or run into another failure.
    if (!furthest.passes() && standstill.isPreemption) {
      most = FEW_MOVES;
      furthest = advance(original, standstill.id, standstill.from, most, false);
    }
    if (!furthest.passes()) {
      return null;
    }
    int needed =
        leastFrom(
            1,
            most,
            count -> advance(original, standstill.id, standstill.from, count, false).passes());
    Made failing =
        needed == 1
            ? original
            : advance(original, standstill.id, standstill.from, needed - 1, true);
    int from =
        needed > 1 && requireNonNull(latest).strategy() instanceof Advance moves
            ? moves.end
            : standstill.from;
    List<Integer> places = new ArrayList<>();
    for (int i = from;
        i < failing.steps.size() && failing.steps.get(i).id() != standstill.id;
        i++) {
      if (failing.steps.get(i).couldBe(standstill.id)) {
        places.add(i);
      }
    }
    if (!failing.fails() || places.isEmpty()) {
      return null;
    }
    int tooLate =
        least(
            1,
            places.size(),
            place -> !advance(failing, standstill.id, places.get(place), 1, false).passes());
    int last = places.get(tooLate - 1);
    Made passing = advance(failing, standstill.id, last, 1, true);
    Step latecomer =
        passing.steps.stream()
            .skip(last)
            .filter(step -> step.id() == standstill.id)
            .findFirst()
            .orElse(null);
    return !passing.passes() || latecomer == null
        ? null
        : new Reordering(
            failing.strategy,
            passing.strategy,
            failing.steps.subList(0, last),
            failing.steps.get(last),
            latecomer,
            opening(failing, latecomer, from),
            failing.steps.get(from).number());
  }

  /**
   * Has the thread stop earlier and earlier in the turn that ends at this index. It does not stop
   * under a further lock, where it would only keep the others out.
   */
  private @Nullable Step opening(Made failing, Step latecomer, int end) {
    List<Integer> places = new ArrayList<>();
    for (int i = end - 1; i >= 0 && failing.steps.get(i).id() == latecomer.id(); i--) {
      if (failing.steps.get(i).locks() <= latecomer.locks()) {
        places.add(i);
      }
    }
    int nth =
        leastFrom(1, places.size() + 1, n -> stopEarly(failing, places.get(n - 1), end).passes());
    return nth > places.size() ? null : failing.steps.get(places.get(nth - 1));
  }

  /** As {@link #least}, but looks near the low end first. */
  private int leastFrom(int low, int high, IntPredicate test) {
    int from = low;
    for (int probe = low; probe < high && !isOver(); probe *= 4) {
      if (test.test(probe)) {
        return least(from, probe, test);
      }
      from = probe + 1;
    }
    return least(from, high, test);
  }

  /**
   * A number that passes the test while the one before it does not. The high end is taken to pass.
   */
  private int least(int low, int high, IntPredicate test) {
    int from = low;
    int to = high;
    while (from < to && !isOver()) {
      int middle = (from + to) >>> 1;
      if (test.test(middle)) {
        to = middle;
      } else {
        from = middle + 1;
      }
    }
    return to;
  }

  /** Repeats a run up to an index, lets a thread make so many moves, and goes on as before. */
  private Made advance(Made base, int id, int index, int count, boolean traced) {
    EditableSchedule edited = edit(base, index, base.steps.get(index).turn());
    return make(
        progress -> new Advance(new EditedReplay(edited, progress), index, id, count), traced);
  }

  private Made stopEarly(Made base, int index, int end) {
    EditableSchedule edited = edit(base, index, base.steps.get(end).turn());
    return make(progress -> new EditedReplay(edited, progress), false);
  }

  /** The run's steps up to an index, followed by its turns from one on. */
  private static EditableSchedule edit(Made base, int index, int turn) {
    List<EditableSchedule.Turn> turns = new ArrayList<>();
    for (int i = 0; i < index; i++) {
      Step step = base.steps.get(i);
      if (step.isTick()) {
        turns.add(EditableSchedule.Turn.TICK);
      } else if (i + 1 == index || base.steps.get(i + 1).id() != step.id()) {
        turns.add(EditableSchedule.Turn.until(step.thread(), step.taken() + 1));
      }
    }
    List<EditableSchedule.Turn> all = base.schedule.turns();
    turns.addAll(all.subList(turn, all.size()));
    return new EditableSchedule(turns, base.schedule.answers());
  }

  /** Whether it can make no more runs. */
  public boolean isOver() {
    return stopped || !time.hasTime();
  }

  private Made make(Function<Progress, Strategy> strategy, boolean traced) {
    long limit = maxSteps;
    Shrinker.Outcome outcome =
        stopped
            ? Shrinker.Outcome.STOP
            : maker.run(
                () -> {
                  latest = new Attempt(strategy, time.withCount(limit));
                  latest.trace = traced ? new ArrayList<>() : null;
                  return latest;
                });
    stopped = outcome == Shrinker.Outcome.STOP;
    Attempt attempt = requireNonNull(latest);
    return new Made(
        outcome,
        () -> new Attempt(strategy, Limit.NONE.withCount(limit)),
        Objects.requireNonNullElse(attempt.trace, List.of()),
        attempt.schedule());
  }
}
