package dev.serialize.internal.shrink;

import dev.serialize.internal.experiment.Remedy;
import dev.serialize.internal.experiment.Steered;
import dev.serialize.internal.guide.PairWatch;
import dev.serialize.internal.guide.Sighting;
import dev.serialize.internal.model.Limit;
import dev.serialize.internal.model.Rng;
import dev.serialize.internal.model.Scheduler;
import dev.serialize.internal.model.Strategy;
import dev.serialize.internal.model.Task;
import dev.serialize.internal.schedule.Replay;
import dev.serialize.internal.schedule.Segment;
import dev.serialize.internal.strategy.Hold;
import dev.serialize.internal.strategy.Holds;
import dev.serialize.internal.strategy.Portfolio;
import dev.serialize.internal.strategy.RoundRobin;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The orders that a failing run has and passing runs lack. To force one or two of them in a run
 * with no other preemption often gives the same failure. That takes a few runs, however long the
 * schedule is.
 */
public final class Suspects {
  private static final int PASSING_RUNS = 5;
  private static final int MAX_SUSPECTS = 12;

  private final Shrinker.Maker maker;
  private final Limit time;

  /** By pair and order: the first sighting in the latest run, and the step of the last. */
  private final Map<Long, Sighting> seen = new LinkedHashMap<>();

  private final Map<Long, Long> lastSteps = new HashMap<>();

  /** First those that the fewest passing runs have, and of those the latest. */
  private final List<Sighting> suspects = new ArrayList<>();

  private final Set<Sighting> strong = new HashSet<>();
  private @Nullable Watched latest;
  private long steps;
  private long maxSteps = Limit.ENDLESS;
  private boolean failsCalmly;
  private boolean stopped;

  /** Makes the failing run, and some that pass. */
  public Suspects(List<Segment> failing, Shrinker.Maker maker, Limit time) {
    this.maker = maker;
    this.time = time;
    if (make(() -> Replay.strict(failing, new RoundRobin())) != Shrinker.Outcome.SAME_FAILURE) {
      return;
    }
    maxSteps = 4 * steps + 10_000;
    Map<Long, Sighting> failed = new LinkedHashMap<>(seen);
    Map<Long, Long> when = new HashMap<>(lastSteps);
    Map<Long, Integer> passes = new HashMap<>();
    Shrinker.Outcome calm = make(RoundRobin::new);
    failsCalmly = calm == Shrinker.Outcome.SAME_FAILURE && steps <= maxSteps;
    // The run to which the holds are added has these orders anyway.
    failed.keySet().removeAll(seen.keySet());
    Limit part = time.share(0.3);
    for (int i = 0; i < PASSING_RUNS && !failsCalmly && !stopped && part.hasTime(); i++) {
      long seed = i;
      if (make(() -> Portfolio.create("auto", seed)) == Shrinker.Outcome.PASS) {
        seen.keySet().forEach(order -> passes.merge(order, 1, Integer::sum));
      }
    }
    Set<List<Long>> stops = new HashSet<>();
    failed.keySet().stream()
        .sorted(
            Comparator.<Long>comparingInt(order -> passes.getOrDefault(order, 0))
                .thenComparingLong(order -> -when.getOrDefault(order, 0L)))
        .map(failed::get)
        .filter(order -> stops.add(List.of(order.second().key(), order.thread())))
        .limit(MAX_SUSPECTS)
        .forEach(suspects::add);
    failed.keySet().removeAll(passes.keySet());
    strong.addAll(failed.values());
  }

  /** Up to so many of those that no passing run has had, or that were enough to force. */
  public List<Sighting> likeliest(int count) {
    return suspects.stream().filter(strong::contains).limit(count).toList();
  }

  /** A strategy that leads to the failure with few preemptions, or null if none was found. */
  public @Nullable Supplier<Strategy> simplest() {
    if (failsCalmly) {
      return RoundRobin::new;
    }
    for (int i = 0; i < suspects.size(); i++) {
      for (boolean lingers : new boolean[] {false, true}) {
        for (int from : i == 0 ? new int[] {0} : new int[] {i, 0}) {
          List<Sighting> forced = new ArrayList<>(suspects.subList(from, i + 1));
          if (fails(forced, lingers)) {
            return holding(fewest(forced, lingers), lingers);
          }
        }
      }
    }
    return null;
  }

  /** Leaves out those that are not needed, and moves the rest to the front of the suspects. */
  private List<Sighting> fewest(List<Sighting> forced, boolean lingers) {
    List<Sighting> needed = forced;
    for (int i = forced.size() - 2; i >= 0; i--) {
      List<Sighting> fewer = new ArrayList<>(needed);
      fewer.remove(i);
      needed = fails(fewer, lingers) ? fewer : needed;
    }
    suspects.removeAll(needed);
    suspects.addAll(0, needed);
    strong.addAll(needed);
    return needed;
  }

  private boolean fails(List<Sighting> forced, boolean lingers) {
    return !stopped
        && time.hasTime()
        && make(holding(forced, lingers)) == Shrinker.Outcome.SAME_FAILURE
        && steps <= maxSteps;
  }

  private Supplier<Strategy> holding(List<Sighting> forced, boolean lingers) {
    long patience = maxSteps / 3;
    return () ->
        new Holds(
            forced.stream().<Hold>map(order -> new Forcing(order, patience, lingers)).toList(),
            new RoundRobin(),
            new Rng(0, 0));
  }

  /** Holds the thread that came second until the first has come. */
  private static final class Forcing extends Hold {
    private final Sighting order;
    private boolean isDone;

    Forcing(Sighting order, long patience, boolean lingers) {
      super(patience, lingers, Integer.MAX_VALUE);
      this.order = order;
    }

    @Override
    protected boolean catches(Task task) {
      return !isDone && task.lineage == order.thread() && task.place().key == order.second().key();
    }

    @Override
    protected boolean isAwaited(Task task, Task held) {
      isDone = task.place().key == order.first().key();
      return isDone;
    }
  }

  private Shrinker.Outcome make(Supplier<Strategy> strategy) {
    Shrinker.Outcome outcome = maker.run(() -> new Watched(strategy.get()));
    steps = latest == null ? 0 : latest.steps();
    stopped |= outcome == Shrinker.Outcome.STOP;
    return outcome;
  }

  /** A run that notes its orders, and that is given up if it grows too long. */
  private final class Watched extends Steered implements PairWatch.Sink {
    Watched(Strategy strategy) {
      super(strategy, Remedy.NONE, time.withCount(maxSteps));
      seen.clear();
      lastSteps.clear();
      latest = this;
    }

    @Override
    public void begin(Scheduler started) {
      started.watch(new PairWatch(this, 0));
      super.begin(started);
    }

    @Override
    public boolean wants(long pair, int order, long distance, long delay) {
      return lastSteps.put(2 * pair + order, steps()) == null;
    }

    @Override
    public void add(Sighting sighting) {
      if (!sighting.isTimeout()) {
        seen.put(2 * sighting.pair() + sighting.order(), sighting);
      }
    }
  }
}
