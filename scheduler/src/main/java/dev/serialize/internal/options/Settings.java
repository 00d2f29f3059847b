package dev.serialize.internal.options;

import dev.serialize.internal.model.Rules;
import dev.serialize.internal.model.Scheduler;
import dev.serialize.internal.model.Timing;
import dev.serialize.internal.strategy.Portfolio;
import dev.serialize.internal.text.Text;
import java.util.List;

/** Options in the form that each run needs, so that no run has to parse them. */
public final class Settings {
  public final Options options;
  public final String strategy;
  public final int cpus;

  /** Whether the strategy is a systematic one. */
  public final boolean searches;

  public final boolean detectsRaces;
  public final boolean failsOnRaces;

  private final String points;
  private final long stall;
  private final boolean spurious;
  private final long stepCost;
  private final long maxWork;
  private final long jitter;
  private final long until;
  private final boolean priorities;

  public Settings(Options given) {
    searches = isSearch(given.text(Option.STRATEGY));
    Options all = given.withDefault(Option.STRATEGY, "auto");
    if (searches) {
      all =
          all.withDefault(Option.POINTS, "sync")
              .withDefault(Option.RACES, "warn")
              .withDefault(Option.STEP_COST, "0");
    }
    options = all;
    strategy = all.text(Option.STRATEGY);
    cpus = (int) all.number(Option.CPUS);
    failsOnRaces = all.is(Option.RACES, "fail");
    detectsRaces = failsOnRaces || all.is(Option.RACES, "warn");
    points = all.text(Option.POINTS);
    stall = all.nanos(Option.STALL);
    spurious = all.flag(Option.SPURIOUS);
    long[] costs =
        Durations.parseRange(
            all.has(Option.STEP_COST) ? all.text(Option.STEP_COST) : "100ns", Option.STEP_COST.key);
    stepCost = costs[0];
    jitter = costs[1] - costs[0];
    until = all.has(Option.UNTIL) ? all.nanos(Option.UNTIL) : Scheduler.FOREVER;
    priorities = all.flag(Option.PRIORITIES);
    maxWork = all.number(Option.STEPS);
  }

  public static boolean isSearch(String strategy) {
    return strategy.equals("reach") || strategy.startsWith("exitblock");
  }

  /** Whether any run may need hooks at plain accesses. */
  public boolean needsPlainAccesses() {
    return !points.equals("sync")
        || detectsRaces
        || searches
        || options.has(Option.REPLAY)
        || options.has(Option.TRACE)
        || strategy.equals("interactive");
  }

  public Rules rules(Rules.Mode mode, long seed) {
    boolean plainPoints = points.isEmpty() ? Portfolio.plainPoints(seed) : points.equals("all");
    return new Rules(
        mode,
        plainPoints,
        stall,
        spurious,
        stepCost,
        maxWork,
        new Timing(jitter, seed, until, priorities));
  }

  /** The line with which a run or a search begins. */
  public String describe(long seed) {
    Options shown = options.ofRun().with(Option.SEED, seed);
    for (Option option : List.of(Option.STALL, Option.CPUS)) {
      shown = shown.withDefault(option, option.fallback);
    }
    return Text.plain(
        (options.has(Option.REPLAY) ? shown.without(Option.STRATEGY) : shown).toString());
  }

  /** What a schedule file must hold to repeat a run, with nothing left to a later default. */
  public Options ofRun(long seed) {
    Options run = options.ofRun().without(Option.STRATEGY).with(Option.SEED, seed);
    for (Option option : List.of(Option.STALL, Option.SPURIOUS, Option.CPUS)) {
      run = run.withDefault(option, option.fallback);
    }
    return run.with(Option.POINTS, rules(Rules.Mode.EXACT, seed).plainPoints() ? "all" : "sync")
        .withDefault(Option.STEP_COST, stepCost + "ns");
  }
}
