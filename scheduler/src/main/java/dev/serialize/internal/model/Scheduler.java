package dev.serialize.internal.model;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The loop at the centre of a run. A primitive announces the running task's next operation and says
 * whether it is enabled; here the strategy picks a task, and the engine switches to it.
 */
public final class Scheduler {
  /** The timeout of a wait that has none. */
  public static final long FOREVER = Long.MAX_VALUE;

  /** The longest timeout of a wait that has one. */
  public static final long LONGEST = FOREVER - 1;

  // What things count towards Rules.maxWork, roughly by the real time that they take.
  private static final int SWITCH_WORK = 50;
  private static final int LOOP_WORK = 100;
  private static final int TICK_WORK = 200;

  /** Work between two looks for a deadlock that the other threads would outlast. */
  private static final int DEADLOCK_CHECK_WORK = 1 << 16;

  private static final Thread NO_THREAD = new Thread("clock");

  public final Rules rules;
  public final Clock clock = new Clock();
  public final Threads threads = new Threads(this);
  public final Monitors monitors = new Monitors(this);
  public final Parking parking = new Parking(this);
  public final Carriers carriers = new Carriers(this);
  public final Calls calls;
  public final Delays delays;
  public final Pace pace;
  public final Spins spins = new Spins(this);
  public final Outside outside = new Outside(this);
  public final ProcessQueue processes = new ProcessQueue(this);
  public final Watches watches = new Watches(this);
  public final Faults faults = new Faults(this);

  /** The pseudo-task whose step moves the clock to the next timer. */
  public final Task clockTask = new Task(Task.CLOCK, 1, NO_THREAD, new Shadow(NO_THREAD), true);

  /** Set by a driver that runs its threads in phases. */
  public Phases phases = (time, earlier, later) -> false;

  /** What a search would miss if it took this run for all the runs that are like it. */
  public final Gaps gaps = new Gaps();

  final Candidates candidates = new Candidates();
  private final Strategy strategy;
  private Listener[] listeners;
  private final Switcher switcher;

  private Task current = clockTask;

  /** The task that the strategy picked last; unlike the current one, never a process. */
  private Task picked = clockTask;

  private @Nullable Transfers transfers;
  private long workAtLastJump;
  private @Nullable Ending ending;
  private volatile @Nullable Ending asked;

  private long steps;
  private long ticks;
  private long work;
  private long nextCheck = DEADLOCK_CHECK_WORK;

  public Scheduler(Rules rules, Strategy strategy, Switcher switcher, List<Listener> listeners) {
    this.rules = rules;
    this.strategy = strategy;
    this.switcher = switcher;
    this.listeners = listeners.toArray(new Listener[0]);
    calls = new Calls(this);
    pace = new Pace(this);
    clock.limit = rules.timing().until();
    delays = new Delays(this);
    clockTask.op = Op.TICK;
  }

  /** Creates the main task and makes it the current one. The engine then runs it. */
  public Task begin(Shadow mainThread) {
    current = threads.add(mainThread, 0, false);
    picked = current;
    strategy.begin(this);
    for (Listener listener : listeners) {
      listener.begin(this);
    }
    advance();
    return current;
  }

  /** Lets a driver inside the run watch the rest of it. */
  public void watch(Listener listener) {
    listeners = Arrays.copyOf(listeners, listeners.length + 1);
    listeners[listeners.length - 1] = listener;
  }

  /** Made on first use, since most runs have no network. */
  public Transfers transfers() {
    if (transfers == null) {
      transfers = new Transfers(this);
    }
    return transfers;
  }

  public Task current() {
    return current;
  }

  public long steps() {
    return steps;
  }

  /** A measure of the effort spent on this run that depends on its schedule alone. */
  public long work() {
    return work;
  }

  /** How often the clock has jumped to a timer. */
  public long ticks() {
    return ticks;
  }

  /** Null while the run goes on. */
  public @Nullable Ending ending() {
    return ending;
  }

  /**
   * Ends the run, unless it has already ended. The running thread unwinds at its next operation.
   */
  public void stop(Ending how) {
    if (ending == null) {
      ending = how;
    }
  }

  /** As {@link #stop}, for a thread outside the run. It takes effect at the next switch point. */
  public void askToStop(Ending how) {
    asked = how;
  }

  boolean isAskedToStop() {
    return asked != null;
  }

  /** As {@link #stop}, and returns what the caller must throw to unwind now. */
  public RunOver end(Ending how) {
    stop(how);
    switcher.leaving();
    return RunOver.INSTANCE;
  }

  /** Performs an operation that never blocks and has no effect on the model. */
  public void perform(Task task, Op op, @Nullable Shadow target, long detail, Site site) {
    offer(task, op, target, detail, site);
    emit(task, op, target, detail, site);
  }

  /** Tells the listeners of an operation that is no switch point. */
  public void emit(Task task, Op op, @Nullable Shadow target, long detail, Site site) {
    for (Listener listener : listeners) {
      listener.event(task, op, target, detail, site);
    }
  }

  /** A switch point before an operation that cannot block, if the site has one. */
  public void offer(Task task, Op op, @Nullable Shadow target, long detail, Site site) {
    if (isPoint(task, site)) {
      task.announce(op, target, detail, site);
      await(task);
    }
  }

  static boolean isPoint(Task task, Site site) {
    return site != Site.NONE && task.atomic == 0;
  }

  /** Lets others run until the task, whose operation is announced, is enabled and picked. */
  void await(Task task) {
    calls.touch(task);
    if (task.isVirtual) {
      carriers.stops(task);
    }
    Task next = advance();
    if (next != task && next != null) {
      work += SWITCH_WORK;
      switcher.transfer(task, next);
    }
    if (ending != null) {
      throw end(ending);
    }
    if (task.isVirtual) {
      carriers.mounted(task);
    }
    calls.touch(task);
  }

  /** Tells a search that the announced operation could time out while others are runnable. */
  void mayTimeOut(Task task, long timeout) {
    if (timeout <= rules.stall() && rules.mode().searches()) {
      emit(task, Op.TIMED, task.op == Op.JOIN ? task.target : null, 0, task.site);
    }
  }

  /** Blocks the task in its announced operation until {@link #rouse} or the timeout. */
  void lieDormant(Task task, long timeout) {
    task.dormant = true;
    task.timed = timeout != FOREVER;
    candidates.remove(task);
    if (timeout != FOREVER && clock.set(task, timeout)) {
      task.turn.slept = true;
      emit(task, Op.TIME, null, Detail.SETS_TIMER.value(), task.site);
    }
  }

  /** Ends the dormancy of a task. After a wait it may still need its monitor. */
  void rouse(Task task) {
    if (processes.holds(task)) {
      return;
    }
    task.dormant = false;
    cancelTimer(task);
    if (task.isVirtual) {
      carriers.roused(task);
    }
    if (task.op == Op.WAKE) {
      monitors.queue(task);
    } else {
      candidates.add(task);
    }
  }

  void cancelTimer(Task task) {
    if (task.hasTimer()) {
      for (Listener listener : listeners) {
        listener.cutShort(task, task.deadline - clock.now);
      }
      clock.cancel(task);
      emit(current, Op.TIME, null, Detail.CANCELS_TIMER.value(), Site.NONE);
    }
  }

  /** Has the strategy make a choice within the running task's step. */
  public Choice.Option choose(Choice choice) {
    Choice.Option option = choice.options().size() == 1 ? choice.usual() : strategy.choose(choice);
    for (Listener listener : listeners) {
      listener.chose(choice, option);
    }
    return option;
  }

  /** Makes the next task current and returns it, or returns null if the run is over. */
  @Nullable Task advance() {
    spins.stepEnded(current);
    while (ending == null) {
      Ending cut = asked;
      if (cut != null) {
        stop(cut.adding(new Diagnosis(threads.all()).lingering(work / 2)));
        break;
      }
      if (outside.needsAttention()) {
        outside.poll();
      }
      Task process = processes.isUsed() ? processes.due(current) : null;
      if (process != null) {
        return stepProcess(process);
      }
      if (clock.now >= rules.timing().until()) {
        finish();
        break;
      }
      expireTimers();
      if (work >= nextCheck && !mayGoOn()) {
        break;
      }
      if (carriers.mayRunOut()) {
        carriers.review(current);
      }
      boolean stuck = candidates.size() == 0;
      if (stuck && unstick()) {
        continue;
      }
      Task next = pick(stuck);
      if (next != clockTask && ending == null && asked == null) {
        return next;
      }
    }
    return null;
  }

  /** Asks the strategy, and begins the step that it picks. */
  private Task pick(boolean stuck) {
    if (rules.timing().priorities()) {
      candidates.setOutrankedAside();
    }
    if (stuck
        || clock.hasTimers() && clock.next() - clock.now <= delays.left() && !pace.isFilling()) {
      candidates.add(clockTask);
    }
    Task next = strategy.pick(candidates, picked);
    candidates.remove(clockTask);
    if (ending == null && next == clockTask) {
      tick(stuck);
    } else if (ending == null) {
      step(next);
    }
    candidates.restoreOutranked();
    return next;
  }

  private void step(Task task) {
    Op op = task.op;
    long cost = op.isFree() ? 0 : pace.costOf(task);
    if (advanceTo(clock.after(cost))) {
      current = task;
      picked = task;
      task.processorTime += op.givesWay() ? cost / Pace.SLOW_STEP : cost;
      task.hasCalledMock = false;
      task.synchronizingSteps += op.isFree() ? 0 : 1;
      task.lastActive = task.isIdle() ? task.lastActive : work;
      steps++;
      work += op == Op.LOOP ? LOOP_WORK : 1;
      for (Listener listener : listeners) {
        listener.step(task);
      }
    }
  }

  /** Listeners hear of what a process does, but it takes no step of the schedule. */
  private @Nullable Task stepProcess(Task process) {
    if (process != current) {
      watches.observe(clock.now);
    }
    steps++;
    work += process.op == Op.LOOP ? LOOP_WORK : 1;
    if (ending != null || work >= nextCheck && !mayGoOn()) {
      return null;
    }
    current = process;
    return process;
  }

  /** Lets the watches see the state that lasts until then. Returns false if that ends the run. */
  boolean advanceTo(long time) {
    if (watches.isUsed()) {
      watches.observe(time);
    }
    if (ending == null) {
      clock.now = time;
    }
    return ending == null;
  }

  private void tick(boolean stuck) {
    ticks++;
    long jump = clock.after(clock.next() - clock.now) - clock.now;
    boolean forced = stuck && jump > delays.left();
    if (stuck) {
      pace.restart();
    } else {
      delays.spend(jump, clock.first().op, clock.first().programSite);
    }
    for (Listener listener : listeners) {
      listener.step(clockTask);
    }
    if (jumpTo(clock.now + jump)) {
      emit(clockTask, Op.TICK, null, Detail.FORCED.onlyIf(forced), Site.NONE);
      if (clock.now < clock.limit) {
        expireTimers();
      }
    }
  }

  private boolean jumpTo(long time) {
    work += TICK_WORK;
    // A run that has an end in model time may work for as long as its clock moves.
    if (time > clock.now && (rules.timing().until() != FOREVER || processes.hasDirector())) {
      workAtLastJump = work;
    }
    return advanceTo(time);
  }

  /** Ends the run as a pass, unless its last state is a failure. */
  void finish() {
    watches.observe(clock.now + 1);
    Ending deadlock = threads.alive() > 1 ? new Diagnosis(threads.all()).cycle() : null;
    stop(deadlock == null ? Ending.PASS : deadlock);
  }

  private void expireTimers() {
    for (Task task = clock.due(); task != null; task = clock.due()) {
      if (task.id == Task.CLOCK) {
        transfers().ring();
      } else {
        emit(clockTask, Op.TIMEOUT, task.self, 0, task.site);
        rouse(task);
      }
    }
  }

  /** Nothing is enabled. Returns false if the clock should jump, true to look again. */
  private boolean unstick() {
    // A replay has no guards, so there the spinning threads would not get their extra turns yet.
    if (spins.anyRests() && calls.holdsAnyBack() && calls.dropGuards()) {
      return true;
    }
    if (spins.giveAnotherTurn()) {
      return true;
    }
    if (!processes.isUsed()) {
      clock.dropIdleTimers();
    }
    if (outside.await()) {
      return true;
    }
    if (clock.hasTimers() && clock.next() < clock.limit) {
      return false;
    }
    // A program that polls for ever is no livelock if it was told when to stop.
    if (clock.hasTimers() || processes.hasEntries() || clock.limit != FOREVER && spins.anyRests()) {
      jumpTo(clock.limit);
    } else if (!calls.dropGuards() && !strategy.rescue()) {
      ending = new Diagnosis(threads.all()).stuck(task -> true);
    }
    return true;
  }

  private boolean mayGoOn() {
    nextCheck = work + DEADLOCK_CHECK_WORK + 64L * threads.all().size();
    threads.hurryShutdown();
    ending = new Diagnosis(threads.all()).cycle();
    if (ending == null && work - workAtLastJump > rules.maxWork()) {
      ending =
          Ending.TOO_LONG.adding(
              new Diagnosis(threads.all()).lingering(work - rules.maxWork() / 2));
    }
    return ending == null;
  }
}
