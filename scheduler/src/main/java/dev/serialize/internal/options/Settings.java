package dev.serialize.internal.options;

import dev.serialize.internal.model.Pace;
import dev.serialize.internal.model.Rules;
import dev.serialize.internal.model.Scheduler;
import dev.serialize.internal.model.Surroundings;
import dev.serialize.internal.model.Timing;
import dev.serialize.internal.strategy.Portfolio;
import dev.serialize.internal.text.Text;
import dev.serialize.internal.text.UsageException;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Options in the form that each run needs, so that no run has to parse them. */
public final class Settings {
  /** Values of the option {@code step-cost}. */
  public static final String USUAL_COST = "100ns";

  public static final String REAL = "real";

  /** The value of the option {@code network} that is not {@link #REAL}. */
  public static final String MODEL = "model";

  private static final String AUTO = "auto";

  public final Options options;
  public final String strategy;
  public final int cpus;

  /** Whether the strategy is a systematic one. */
  public final boolean searches;

  public final boolean detectsRaces;
  public final boolean failsOnRaces;

  /** Whether some runs of a search look for races in the user's own code. */
  public final boolean samplesRaces;

  /** The weakest that any run has. */
  public final Rules.Memory memory;

  private final boolean isMemoryBySeed;
  private final String jdk;
  private @Nullable Settings opposite;
  private boolean hasPlainHooks;
  private final String points;
  private final long stall;
  private final boolean spurious;
  private final long stepCost;
  private final Pace.Kind pace;
  private final long maxWork;
  private final long jitter;
  private final long until;
  private final boolean priorities;
  private final Surroundings surroundings;

  public Settings(Options given) {
    searches = isSearch(given.text(Option.STRATEGY));
    Options all = given.withDefault(Option.STRATEGY, "auto");
    if (searches) {
      all =
          all.withDefault(Option.POINTS, isWeak(all) ? "all" : "sync")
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
    // With the others no seed is to blame, or some synchronization has no hooks.
    boolean isBySeed =
        !searches
            && !all.has(Option.REPLAY)
            && !strategy.equals("interactive")
            && !points.equals("sync")
            && !all.has(Option.IGNORE);
    memory =
        all.has(Option.MEMORY)
            ? Rules.Memory.valueOf(all.text(Option.MEMORY).toUpperCase(Locale.ROOT))
            : isBySeed ? Rules.Memory.OWN : Rules.Memory.SC;
    isMemoryBySeed = !all.has(Option.MEMORY);
    stall = all.nanos(Option.STALL);
    spurious = all.flag(Option.SPURIOUS);
    // A simulation's time is the user's subject, and a schedule keeps the clock that it names.
    boolean isFixed =
        all.has(Option.UNTIL) || all.flag(Option.PRIORITIES) || all.has(Option.REPLAY);
    String cost =
        all.has(Option.STEP_COST) ? all.text(Option.STEP_COST) : isFixed ? USUAL_COST : AUTO;
    pace =
        cost.equals(AUTO) ? Pace.Kind.AUTO : cost.equals(REAL) ? Pace.Kind.REAL : Pace.Kind.FIXED;
    long[] costs = Durations.parseRange(costOf(cost), Option.STEP_COST.key);
    stepCost = costs[0];
    jitter = costs[1] - costs[0];
    until = all.has(Option.UNTIL) ? all.nanos(Option.UNTIL) : Scheduler.FOREVER;
    priorities = all.flag(Option.PRIORITIES);
    maxWork = all.number(Option.STEPS);
    surroundings = surroundingsOf(all);
  }

  private static Surroundings surroundingsOf(Options options) {
    List<String> faults = options.patterns(Option.FAULTS);
    boolean failsNetwork = faults.contains("network") || faults.contains("both");
    if (options.has(Option.FAULTS_AT) && !options.has(Option.FAULTS)) {
      throw new UsageException("faults-at needs the option faults");
    } else if (failsNetwork && options.is(Option.NETWORK, REAL)) {
      throw new UsageException("faults on the network need network=model");
    }
    // A schedule that does not name the option was made with real sockets, or with none.
    boolean isModelled =
        options.has(Option.NETWORK)
            ? options.is(Option.NETWORK, MODEL)
            : failsNetwork || !options.has(Option.REPLAY);
    return new Surroundings(
        isModelled,
        failsNetwork,
        faults.contains("files") || faults.contains("both"),
        options.patterns(Option.FAULTS_AT));
  }

  /** The duration or range that a value of {@code step-cost} gives to a step in new code. */
  public static String costOf(String value) {
    return value.equals(AUTO) || value.equals(REAL) ? USUAL_COST : value;
  }

  private static String costOf(Rules rules) {
    return switch (rules.timing().pace()) {
      case AUTO -> AUTO;
      case REAL -> REAL;
      case FIXED -> rules.stepCost() + "ns";
    };
  }

  private static boolean isWeak(Options options) {
    return options.has(Option.MEMORY) && !options.is(Option.MEMORY, "sc");
  }

  public static boolean isSearch(String strategy) {
    return strategy.equals("reach") || strategy.startsWith("exitblock");
  }

  /** Whether any run may need hooks at plain accesses. */
  public boolean needsPlainAccesses() {
    return hasPlainHooks
        || !points.equals("sync")
        || memory != Rules.Memory.SC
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
        new Timing(pace, jitter, seed, until, priorities),
        jdk.isEmpty() ? Portfolio.opensJdk(seed) : jdk.equals("open"),
        isMemoryBySeed && !Portfolio.readsStale(seed) ? Rules.Memory.SC : memory,
        surroundings);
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

  /** These settings, for runs of this seed that switch and read as the arguments say. */
  public Settings fixing(long seed, boolean plainPoints, boolean opens, Rules.Memory reads) {
    Settings opened = opening(opens);
    Rules own = opened.rules(Rules.Mode.EXACT, seed);
    if (own.plainPoints() == plainPoints && own.memory() == reads) {
      return opened;
    }
    Settings fixed =
        new Settings(
            opened
                .options
                .with(Option.POINTS, plainPoints ? "all" : "sync")
                .with(Option.MEMORY, reads.label()));
    fixed.hasPlainHooks = needsPlainAccesses();
    return fixed;
  }

  public Settings atRealSpeed() {
    return new Settings(options.with(Option.STEP_COST, REAL));
  }

  /** These settings, for runs like one that has been made. */
  public Settings like(long seed, Rules made) {
    Settings paced = this;
    if (made.timing().pace() != pace) {
      paced = new Settings(options.with(Option.STEP_COST, costOf(made)));
      paced.hasPlainHooks = needsPlainAccesses();
    }
    return paced.fixing(seed, made.plainPoints(), made.opensJdk(), made.memory());
  }

  /** These settings, for the run whose options a schedule holds. */
  public Settings following(Options run) {
    if (run.has(Option.NETWORK) && run.is(Option.NETWORK, MODEL) != surroundings.isModelled()) {
      return new Settings(options.with(Option.NETWORK, run.text(Option.NETWORK))).following(run);
    }
    long seed = run.number(Option.SEED);
    return like(
        seed,
        new Settings(
                run.withDefault(Option.STEP_COST, USUAL_COST)
                    .withDefault(Option.JDK, "closed")
                    .withDefault(Option.MEMORY, "sc"))
            .rules(Rules.Mode.EXACT, seed));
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
    run =
        rules.memory() == Rules.Memory.SC
            ? run.without(Option.MEMORY)
            : run.with(Option.MEMORY, rules.memory().label());
    return run.with(Option.POINTS, rules.plainPoints() ? "all" : "sync")
        .withDefault(Option.STEP_COST, costOf(rules));
  }
}
