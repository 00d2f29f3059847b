package dev.serialize.internal.search;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.model.Candidates;
import dev.serialize.internal.model.Choice;
import dev.serialize.internal.model.Ending;
import dev.serialize.internal.model.FailureKind;
import dev.serialize.internal.model.Gap;
import dev.serialize.internal.model.Listener;
import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Rules;
import dev.serialize.internal.model.Scheduler;
import dev.serialize.internal.model.Shadow;
import dev.serialize.internal.model.Site;
import dev.serialize.internal.model.Strategy;
import dev.serialize.internal.model.Task;
import dev.serialize.internal.model.Trait;
import dev.serialize.internal.model.Verdict;
import dev.serialize.internal.schedule.Recorder;
import dev.serialize.internal.strategy.RoundRobin;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Drives one run of a search: makes the prefix's moves, then goes on simply, and writes down both.
 */
public final class PrefixStrategy implements Strategy, Listener {
  /** The longest run that is explored. */
  public static final int MAX_STEPS = 50_000;

  /** How many steps daemons may take once all other threads have ended. */
  static final int DAEMON_STEPS = 50;

  /** How often an executor's code may spin within one step. Its own spins are shorter. */
  private static final int MAX_YIELDS = 2000;

  /** The places that a thread has used in its current turn of a loop, and in which step first. */
  private static final class Turn {
    int number;
    final Map<Integer, Integer> firstUse = new HashMap<>();
  }

  private final Prefix prefix;
  private final Execution execution = new Execution();
  private final List<Step> steps = execution.steps;
  private final Map<Task, Turn> turns = new HashMap<>();

  @SuppressWarnings("NullAway.Init") // begin() comes before the first pick.
  private Scheduler scheduler;

  @SuppressWarnings("NullAway.Init")
  private Footprints footprints;

  private @Nullable Task stepping;

  /** The task that was picked last if its operation was in the JDK, and its calls up to then. */
  private @Nullable Task inJdk;

  private int executorCalls;
  private int yields;
  private boolean following = true;
  private Move wanted = Move.of(0);
  private int daemonSteps;

  public PrefixStrategy(Prefix prefix) {
    this.prefix = prefix;
  }

  public Rules.Mode mode() {
    return prefix.style().guarded() ? Rules.Mode.GUARDED_SEARCH : Rules.Mode.SEARCH;
  }

  @Override
  public void begin(Scheduler started) {
    scheduler = started;
    footprints = new Footprints(started, execution, prefix.style().data());
  }

  @Override
  public boolean seesAllAccesses() {
    return prefix.style().data();
  }

  @Override
  public boolean seesInsideJdk() {
    return true;
  }

  @Override
  public void event(Task task, Op op, @Nullable Shadow target, long detail, Site site) {
    if (scheduler.ending() != null) {
      return;
    }
    List<Touch> touches = current().touches;
    Turn turn = turns.computeIfAbsent(task, unused -> new Turn());
    if (turn.number != task.turns()) {
      turn.number = task.turns();
      turn.firstUse.clear();
    }
    footprints.event(task, op, target, detail, site);
    // If the worker went on, it would take the next task too, and no run would show the two race.
    if (prefix.style().grain() != Prefix.Grain.WHOLE_TASKS
        && usesData(op)
        && (site.inProgram || site.inside)) {
      inJdk = null;
    }
    if (isVoid()) {
      scheduler.stop(Ending.PASS);
    }
    for (int i = 0; turn.number != 0 && op != Op.SPIN && i < Math.min(touches.size(), 16); i++) {
      turn.firstUse.putIfAbsent(touches.get(i).place, steps.size() - 1);
    }
  }

  private static boolean usesData(Op op) {
    return op.isPlainAccess()
        || op == Op.INNER_READ
        || op == Op.INNER_WRITE
        || op == Op.BULK
        || op == Op.UNSEEN_READ
        || op == Op.UNSEEN_WRITE;
  }

  /** Whether guards have hidden from the program what it looked for, so the run must not count. */
  public boolean isVoid() {
    return prefix.style().guarded() && execution.seesQueues;
  }

  private Step current() {
    return steps.get(steps.size() - 1);
  }

  @Override
  public Task pick(Candidates candidates, Task last) {
    if (stepping != null) {
      current().productive |= !stepping.isIdle();
      Task unasked =
          last.isEnabled()
                  && (last.op == Op.EXIT
                      || last.op == Op.TIME
                      || isMidCall(last)
                      || passesOver(last))
              ? last
              : prefix.style().eager() ? commuting(candidates) : null;
      if (unasked != null) {
        return note(unasked);
      }
    }
    List<Task> movable = movable(candidates);
    Task next = following ? follow(movable) : null;
    if (next == null) {
      next = goOn(movable, last);
      wanted = Move.of(next.lineage);
    }
    if (steps.size() == MAX_STEPS) {
      scheduler.stop(
          Ending.inconclusive(
              "a run has more than "
                  + MAX_STEPS
                  + " steps, which is too long to explore; sample it with 'run'"));
    }
    open(next, movable, last);
    return note(next);
  }

  private boolean passesOver(Task task) {
    boolean passes = task.op == Op.OPAQUE && prefix.style().grain() != Prefix.Grain.FINE;
    if (passes) {
      scheduler.gaps.add(Gap.OPAQUE_CALLS, task.site.calledType());
    }
    return passes;
  }

  private Task note(Task next) {
    inJdk = !next.site.inProgram && next.op != Op.BEGIN ? next : null;
    executorCalls = next.executorCalls;
    return next;
  }

  /**
   * Executors and futures have switch points inside, far too many to explore. So, like any call on
   * a thread-safe object, their code goes on until it blocks, uses a queue or runs a task's.
   */
  private boolean isMidCall(Task task) {
    boolean inExecutor = task.site != Site.NONE && !task.site.inProgram && !task.site.inside;
    boolean plain =
        switch (task.op) {
          case VOLATILE_READ,
              VOLATILE_WRITE,
              START,
              UNPARK,
              INTERRUPT,
              CHECK_INTERRUPT,
              INSPECT,
              QUERY ->
              true;
          case YIELD -> ++yields <= MAX_YIELDS;
          case CALL -> task.site.trait != Trait.TAKES_WORK;
          default -> false;
        };
    return task == inJdk && task.executorCalls == executorCalls && inExecutor && plain;
  }

  /** A thread whose next operation makes no difference to any other, or null. */
  private static @Nullable Task commuting(Candidates candidates) {
    for (int i = 0; i < candidates.size(); i++) {
      Task task = candidates.get(i);
      if (task.op == Op.BEGIN
          || task.op == Op.START
          || task.op == Op.END
          || task.op == Op.JOIN
          || task.op == Op.NOTIFY && requireNonNull(task.target).waitSet().size() < 2) {
        return task;
      }
    }
    return null;
  }

  /** The candidates by id, without those that would only go round a loop in vain once more. */
  private List<Task> movable(Candidates candidates) {
    List<Task> all = candidates.sorted();
    List<Task> movable = new ArrayList<>(all);
    movable.removeIf(
        task -> task.op == Op.SPIN && wakerOf(task) < 0 && !scheduler.processes.isUsed());
    Task youngest = movable.stream().filter(task -> task.op == Op.SHUTDOWN).findAny().orElse(null);
    if (youngest != null && movable.size() > 1 && ++daemonSteps > DAEMON_STEPS) {
      scheduler.gaps.add(
          Gap.OUT_OF_REACH,
          "daemon threads go on for more than "
              + DAEMON_STEPS
              + " steps after all others have ended");
      return List.of(youngest);
    }
    return movable.isEmpty() ? List.of(RoundRobin.after(candidates, scheduler.current())) : movable;
  }

  /** The index of the first step to change what a spinning thread saw in its last turn, or -1. */
  private int wakerOf(Task task) {
    int first = Integer.MAX_VALUE;
    Turn turn = turns.get(task);
    for (Map.Entry<Integer, Integer> use :
        (turn == null ? Map.<Integer, Integer>of() : turn.firstUse).entrySet()) {
      List<Integer> writers = footprints.place(use.getKey()).writers;
      for (int i = writers.size() - 1; i >= 0 && writers.get(i) > use.getValue(); i--) {
        Step writer = steps.get(writers.get(i));
        if (writer.thread != task.id + 1 && writer.productive) {
          first = Math.min(first, writers.get(i));
        }
      }
    }
    return first == Integer.MAX_VALUE ? -1 : first;
  }

  private @Nullable Task follow(List<Task> movable) {
    int index = steps.size();
    Move move = index < prefix.moves().size() ? prefix.moves().get(index) : null;
    for (Task task : movable) {
      if (move != null
          && task.lineage == move.thread()
          && (move.check() == 0 || move.check() == Move.checkOf(task))) {
        wanted = move;
        execution.followed++;
        return task;
      }
    }
    following = false;
    if (move != null && index < prefix.firm()) {
      Task task =
          scheduler.threads.all().stream()
              .filter(other -> other.lineage == move.thread())
              .findFirst()
              .orElse(null);
      String instead =
          task == null
              ? "its thread does not exist"
              : "\""
                  + task.name()
                  + "\" "
                  + (task.hasEnded()
                      ? "has ended"
                      : "is at " + task.op.label() + " at " + task.programSite);
      scheduler.stop(strayed(index, instead));
    }
    return null;
  }

  private static Ending strayed(int index, String instead) {
    return Ending.inconclusive(
        "the program is not deterministic: the same schedule led elsewhere at step "
            + (index + 1)
            + ", where now "
            + instead);
  }

  /** Stays with the running thread; the end of the JVM comes only when no thread can step. */
  private Task goOn(List<Task> movable, Task last) {
    Task best = movable.get(0);
    for (Task task : movable) {
      if (reluctance(task, last) < reluctance(best, last)) {
        best = task;
      }
    }
    return best;
  }

  private long reluctance(Task task, Task last) {
    int rank =
        task.id == Task.CLOCK
            ? 3
            : task.op == Op.SHUTDOWN ? 2 : prefix.avoided().contains(task.lineage) ? 1 : 0;
    long distance =
        task == last && !last.op.givesWay() ? 0 : 1 + Integer.toUnsignedLong(task.id - last.id - 1);
    return ((long) rank << 40) + distance;
  }

  private void open(Task next, List<Task> movable, Task last) {
    Step step = new Step(new Move(next.lineage, List.of(), Move.checkOf(next)));
    step.thread = next.id + 1;
    // An invariant sees every state on the way, and a process may come between any two steps.
    step.global = scheduler.watches.isUsed() || scheduler.processes.isUsed();
    execution.seesLives |= step.global;
    step.rivals = new long[movable.size() - 1];
    int count = 0;
    for (Task task : movable) {
      if (task != next) {
        step.rivals[count++] = task.lineage;
      }
    }
    step.clockWasReady = next != scheduler.clockTask && movable.get(0) == scheduler.clockTask;
    step.hasRunning = Recorder.isPreemption(last, scheduler.clockTask);
    step.running = last.lineage;
    if (next.op == Op.SPIN) {
      step.after = wakerOf(next);
      step.forced = step.after < 0;
      step.global |= step.forced;
    }
    steps.add(step);
    yields = 0;
    footprints.open(step);
    stepping = next;
  }

  @Override
  public Choice.Option choose(Choice choice) {
    Step step = current();
    Choice.Option chosen = wanted.answer(choice, step.move.choices().size());
    for (Choice.Option other : choice.options()) {
      if (other != chosen) {
        step.alternatives.add(step.move.then(other));
      }
    }
    step.move = step.move.then(chosen);
    return chosen;
  }

  /** For a run that has ended: says where it left the part of its prefix that is firm, or null. */
  public @Nullable Ending unfinished() {
    return following && !isVoid() && steps.size() < prefix.firm()
        ? strayed(steps.size(), "the run has ended")
        : null;
  }

  /** Once the run has ended. */
  public Execution execution() {
    Ending ending = requireNonNull(scheduler.ending());
    execution.spoilt = ending.verdict() == Verdict.INCONCLUSIVE;
    execution.gaps = scheduler.gaps;
    execution.threads = scheduler.threads.all().size() + 1;
    Step last = current();
    // An exception ends the run as an exit would.
    last.global |= ending.kind() == FailureKind.EXCEPTION || ending.kind() == FailureKind.RACE;
    execution.cut = last.global;
    for (Task task : scheduler.threads.all()) {
      Step blocked = footprints.blockedStep(task);
      if (blocked != null) {
        execution.blocked.add(blocked);
      }
    }
    execution.tick = footprints.tick();
    return execution;
  }
}
