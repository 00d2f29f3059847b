package dev.serialize.internal.model;

import org.jspecify.annotations.Nullable;

/**
 * How much model time a step takes.
 *
 * <p>No constant serves both a worker that spins beside a sleeping test and a long computation
 * under a timeout. So while the threads only repeat themselves, their steps are as quick as on a
 * real JVM, and the clock <em>skips</em> ever further towards the next timer. A skip stands for
 * turns that were not made. It can make a timeout run out falsely, so a failure after one counts
 * only if it also comes in the run that makes those turns.
 *
 * <p>A run makes some of those turns in any case, the more so where a skip would likely be false.
 *
 * <p>All of this rests on counts of steps, so it is the same in every JVM and mode.
 */
public final class Pace {
  /** What the option {@code step-cost} asks for. */
  public enum Kind {
    /** Every step costs what the rules say. */
    FIXED,
    /** The clock skips. */
    AUTO,
    /** The threads fill each skip with steps. Otherwise the run is that of {@link #AUTO}. */
    REAL
  }

  /** What a real JVM takes for things that have no step of their own, in nanoseconds. */
  public enum Work {
    /** A call that reaches beyond its operands, as to a file. */
    SERVICE(500),
    STACK_TRACE(5000),
    /** One of the two or three locks in each call on a mock. */
    MOCK(8000);

    private final int nanos;

    Work(int nanos) {
      this.nanos = nanos;
    }
  }

  /** How many steps' time it takes to yield, to spin or to finish a long loop. */
  static final int SLOW_STEP = 10;

  /** A step at a site that the run has passed more often than this is a repetition. */
  private static final int FRESH_VISITS = 8;

  /** Repetitions in a row before the first skip towards the end of a sleep. */
  private static final int BEFORE_SLEEP_SKIP = 128;

  /** The same for a timeout, which a program hopes never to reach. */
  private static final int BEFORE_TIMEOUT_SKIP = 2048;

  private static final int STEPS_PER_SKIP = 16;
  private static final long MAX_SKIP_A_STEP = 1_000_000;

  /** The cost of a repetition. */
  private static final long QUICK_NANOS = 10;

  /** It doubles after so many steps that fill skips, so that a true timeout comes in the end. */
  private static final long STEPS_PER_DOUBLING = 30_000_000;

  /** Steps in which a thread may come round to where a skip began, once its time is filled. */
  private static final int MAX_TURN = 4096;

  /**
   * Every run fills so much of its skips, if its loop is likely to end or its timer is a timeout.
   */
  private static final long SHORT_FILL = 2_000_000;

  /** It fills so much if both hold. */
  private static final long LONG_FILL = 300_000_000;

  /** One seed in so many fills up to that much more, for the bugs that take many turns. */
  private static final int PATIENT_SEEDS = 32;

  private static final long JITTER_STREAM = 20;
  private static final long PATIENCE_STREAM = 21;
  private static int runs;

  private final Scheduler scheduler;
  private final Rules rules;
  private final Rng jitter;
  private final int run = ++runs;

  /** The nanoseconds of its skips that this seed fills, beyond those that every run does. */
  private final long patience;

  private long filledAnyway;

  private boolean isOpenEnded;

  private long repetitions;
  private long lastSkip;
  private long readsAtLastSkip;
  private int round = 1;
  private boolean hasChanged;
  private long skipped;

  /** The task at whose step the skip began that is being filled; otherwise null. */
  private @Nullable Task filler;

  private Site fillerSite = Site.NONE;
  private long filledAt;
  private long filled;
  private int overrun;
  private long unpaid;

  Pace(Scheduler scheduler) {
    this.scheduler = scheduler;
    rules = scheduler.rules;
    jitter = new Rng(rules.timing().seed(), JITTER_STREAM);
    long draw = Rng.mix(rules.timing().seed(), PATIENCE_STREAM) >>> 1;
    patience = draw % PATIENT_SEEDS == 0 ? LONG_FILL >> draw / PATIENT_SEEDS % 12 : 0;
  }

  /** Whether any step has cost something else than the rules say. */
  public boolean hasChanged() {
    return hasChanged;
  }

  /** The nanoseconds for which no steps were made. */
  public long skipped() {
    return skipped;
  }

  /** Whether the run is long only because its seed is one of the patient ones. */
  public boolean isPatient() {
    return patience > 0 && filler != null;
  }

  public boolean wantsTurns() {
    return !isOpenEnded && repetitions > STEPS_PER_SKIP && filler == null;
  }

  /** Whether these repetitions include a loop that keeps nothing in its variables. */
  public boolean isOpenEnded() {
    return isOpenEnded;
  }

  public void setOpenEnded(boolean is) {
    isOpenEnded = is;
  }

  /**
   * Whether one thread is filling a skip. Nothing may be chosen meanwhile, so that the run then
   * goes on as the one with the skip did.
   */
  public boolean isFillingAlone() {
    return filler != null && scheduler.candidates.size() == 1;
  }

  boolean isFilling() {
    return filler != null;
  }

  /** Counts only towards filling a skip, since tools do some of their work once in a JVM. */
  public void charge(Work work) {
    if (filler != null) {
      unpaid += work.nanos;
    }
  }

  /** Something new has happened, or the time has passed by itself. */
  void restart() {
    repetitions = 0;
    lastSkip = 0;
    isOpenEnded = false;
    filler = null;
  }

  /** The time of the step that the task is about to take, which must not be a free one. */
  long costOf(Task task) {
    long cost = rules.stepCost();
    if (rules.timing().jitter() > 0) {
      cost += (long) (jitter.unit() * (double) (rules.timing().jitter() + 1));
    }
    int weight = task.op.givesWay() ? SLOW_STEP : 1;
    if (rules.timing().pace() == Kind.FIXED) {
      return weight * cost;
    }
    Site site = task.site == Site.NONE ? task.programSite : task.site;
    if (site.visitedIn != run) {
      site.visitedIn = run;
      site.visits = 0;
    }
    if (site.visits < FRESH_VISITS) {
      site.visits++;
      restart();
    } else if (filler != null) {
      return fill(task, site);
    } else if ((repetitions += weight) > BEFORE_SLEEP_SKIP && !isSimulation()) {
      hasChanged = true;
      return repeat(task, site, weight);
    }
    return weight * cost;
  }

  private boolean isSimulation() {
    return scheduler.processes.isUsed() || scheduler.watches.isUsed();
  }

  private long repeat(Task task, Site site, int weight) {
    long cost = task.op == Op.LOOP ? rules.stepCost() * SLOW_STEP : weight * QUICK_NANOS;
    task.round = round;

    long steps = repetitions - Math.max(lastSkip, BEFORE_SLEEP_SKIP);
    if (steps < Math.max(STEPS_PER_SKIP, scheduler.candidates.size()) || !allHaveRepeated()) {
      return cost;
    }
    Clock clock = scheduler.clock;
    boolean isSleep = clock.hasTimers() && clock.first().op == Op.SLEEP;
    long skip = skip(steps, isSleep);
    if (skip <= cost) {
      return cost;
    }
    long toFill =
        patience
            + (isOpenEnded && isSleep ? 0 : isOpenEnded || isSleep ? SHORT_FILL : LONG_FILL)
            - filledAnyway;
    if (toFill > 0) {
      skip = Math.min(skip, toFill);
      filledAnyway += skip;
    } else if (rules.timing().pace() == Kind.AUTO) {
      skipped += skip;
      return skip;
    }
    filler = task;
    fillerSite = site;
    filledAt = clock.now + skip;
    overrun = 0;
    unpaid = 0;
    return 0;
  }

  /** A thread that has not run since the last skip would be held up by the next. */
  private boolean allHaveRepeated() {
    for (int i = 0; i < scheduler.candidates.size(); i++) {
      if (scheduler.candidates.get(i).round != round) {
        return false;
      }
    }
    return true;
  }

  /** It grows with the cube of the repetitions, if a timer is set or the threads read the clock. */
  private long skip(long steps, boolean isSleep) {
    Clock clock = scheduler.clock;
    boolean isAwaited = clock.hasTimers() || clock.reads != readsAtLastSkip;
    round++;
    lastSkip = repetitions;
    readsAtLastSkip = clock.reads;
    long scale = Math.min(repetitions / (isSleep ? BEFORE_SLEEP_SKIP : BEFORE_TIMEOUT_SKIP), 100);
    long skip = steps * Math.min(rules.stepCost() * scale * scale * scale, MAX_SKIP_A_STEP);
    return !isAwaited ? 0 : clock.hasTimers() ? Math.min(skip, clock.next() - clock.now) : skip;
  }

  /** The last nanosecond of a skip passes when its thread is where it was as the skip began. */
  private long fill(Task task, Site site) {
    long left = filledAt - scheduler.clock.now;
    if (left <= 1 && (task == filler && site == fillerSite || ++overrun > MAX_TURN)) {
      filler = null;
      return Math.max(0, left);
    }
    long own = task.op == Op.LOOP ? rules.stepCost() * SLOW_STEP : QUICK_NANOS;
    long cost = (own + unpaid) << Math.min(filled++ / STEPS_PER_DOUBLING, 16);
    unpaid = 0;
    return Math.max(0, Math.min(cost, left - 1));
  }
}
