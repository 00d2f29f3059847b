package dev.serialize.internal.options;

import dev.serialize.internal.model.Rules;
import dev.serialize.internal.model.Scheduler;
import dev.serialize.internal.model.Timing;
import dev.serialize.internal.strategy.Portfolio;
import dev.serialize.internal.text.Text;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Options in the form that each run needs, so that no run has to parse them. */
public final class Settings {
  public final Options options;
  public final String strategy;
  public final int cpus;

  /** Whether the strategy is a systematic one. */
  public final boolean searches;

  public final boolean detectsRaces;
  public final boolean failsOnRaces;

  /** Whether some runs of a search look for races in the user's own code. */
  public final boolean samplesRaces;

  private final String jdk;
  private @Nullable Settings opposite;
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
    samplesRaces =
        (!all.has(Option.RACES) || all.is(Option.RACES, "own")) && !points.equals("sync");
    // A schedule that does not name the option was made with the JDK closed.
    jdk =
        all.has(Option.JDK) || !searches && !all.has(Option.REPLAY)
            ? all.text(Option.JDK)
            : "closed";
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
        new Timing(jitter, seed, until, priorities),
        jdk.isEmpty() ? Portfolio.opensJdk(seed) : jdk.equals("open"));
  }

  /** These settings, for runs that open the JDK or do not, whatever their seed. */
  public Settings opening(boolean opens) {
    String wanted = opens ? "open" : "closed";
    if (jdk.equals(wanted)) {
      return this;
    }
    if (opposite == null || !opposite.jdk.equals(wanted)) {
      opposite = new Settings(options.with(Option.JDK, wanted));
    }
    return opposite;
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
    Rules rules = rules(Rules.Mode.EXACT, seed);
    run = rules.opensJdk() ? run.with(Option.JDK, "open") : run.without(Option.JDK);
    return run.with(Option.POINTS, rules.plainPoints() ? "all" : "sync")
        .withDefault(Option.STEP_COST, stepCost + "ns");
  }
}
