package dev.serialize.internal.monitor;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.drive.RunControl;
import dev.serialize.internal.model.Diagnosis;
import dev.serialize.internal.model.Listener;
import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Scheduler;
import dev.serialize.internal.model.Shadow;
import dev.serialize.internal.model.Site;
import dev.serialize.internal.model.Task;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The threads in the monitor during one run, and the turns that they take. */
final class MonitorThreads<T> {
  final List<Caller> callers = new ArrayList<>();

  /** While set, a thread whose call has ended stays where it is. */
  boolean frozen;

  private final RunControl control = new RunControl();
  private final Scheduler scheduler = control.scheduler;
  private final TurnStrategy strategy;
  private final MonitorSpec<T> spec;
  private final T monitor;

  MonitorThreads(TurnStrategy strategy, MonitorSpec<T> spec, T monitor) {

    this.strategy = strategy;
    this.spec = spec;
    this.monitor = monitor;
    scheduler.watch(
        new Listener() {
          @Override
          public void event(Task task, Op op, @Nullable Shadow target, long detail, Site site) {
            Caller caller = op == Op.RETURN ? of(task.id) : null;
            if (caller != null && target != null && target.typeName().equals("Semaphore")) {
              caller.called(target, task.programSite.subject);
            }
          }
        });
    adoptOthers();
  }

  List<Caller> alive() {
    return callers.stream().filter(caller -> !caller.task.hasEnded()).toList();
  }

  /** Every task but the driver's has a caller, in the order of ids. */
  @Nullable Caller of(int id) {
    return id >= 1 && id <= callers.size() ? callers.get(id - 1) : null;
  }

  private void adoptOthers() {
    List<Task> tasks = scheduler.threads.all();
    for (Task task : tasks.subList(callers.size() + 1, tasks.size())) {
      Caller caller = new Caller(task.name().replaceAll("[0-9]+", "#"), false);
      caller.task = task;
      caller.waits = task.isDormant();
      callers.add(caller);
    }
  }

  /** Carries the order out. Returns null if it cannot be, because the monitor has changed. */
  @Nullable PathStep take(Turn turn) {
    List<Caller> asleep =
        alive().stream().filter(caller -> caller.place() == Caller.Place.WAITING).toList();
    PathStep pathStep = turn.thread() == Task.CLOCK ? fireTimer() : move(turn);
    for (Caller caller : asleep) {
      if (pathStep != null
          && caller.place() == Caller.Place.WOKEN
          && caller.task.id != turn.thread()) {
        pathStep.woken.add("thread " + caller.task.id + " (" + caller.operation + ")");
      }
    }
    return pathStep;
  }

  private @Nullable PathStep fireTimer() {
    if (!scheduler.clock.hasTimers()) {
      return null;
    }
    strategy.admit(scheduler.clockTask, List.of(), () -> false, Task::name);
    control.giveWay();
    return new PathStep("timeout", 0);
  }

  private @Nullable PathStep move(Turn turn) {
    boolean calls = !turn.operation().isEmpty() && !turn.interrupts();
    if (calls && !spec.operations.containsKey(turn.operation())) {
      return null;
    }
    Caller caller = turn.thread() == Turn.FRESH ? introduce(turn.operation()) : of(turn.thread());
    if (caller != null && turn.interrupts() && caller.place() == Caller.Place.WAITING) {
      caller.interrupted = true;
      caller.task.thread.interrupt();
    }
    if (caller == null || !caller.task.isEnabled() || calls != caller.resting) {
      return null;
    }
    if (calls) {
      caller.operation = turn.operation();
      caller.resting = false;
      caller.finished = false;
      caller.turns = 0;
      caller.interrupted = false;
      caller.permits.clear();
    }
    advance(caller, turn.choices());
    PathStep pathStep = new PathStep(caller.operation, caller.task.id);
    pathStep.began = calls;
    pathStep.interrupted = turn.interrupts();
    pathStep.returned = caller.finished && caller.thrown == null;
    pathStep.waits = caller.waits;
    pathStep.result = pathStep.returned ? caller.result : null;
    pathStep.outcome = outcome(caller);
    return pathStep;
  }

  private static String outcome(Caller caller) {
    if (caller.thrown != null) {
      return "throws " + caller.thrown.getClass().getSimpleName();
    }
    if (caller.finished || caller.task.hasEnded()) {
      return "returns";
    }
    String doing =
        caller.task.op == Op.SPIN
            ? "spins"
            : caller.waits ? "waits" : caller.task.isEnabled() ? "is held back" : "is blocked";
    return doing + (caller.task.programSite == Site.NONE ? "" : " at " + caller.task.programSite);
  }

  /** Gives the thread one turn. */
  void advance(Caller caller, List<Integer> choices) {
    Task task = caller.task;
    strategy.admit(task, choices, () -> caller.resting, this::kindOf);
    control.giveWay();
    caller.turns++;
    caller.outOfTurn = false;
    caller.waits =
        !caller.resting
            && !task.hasEnded()
            && (task.op == Op.SPIN || !task.isEnabled() && !Diagnosis.waitsForLock(task));
    adoptOthers();
    strategy.outOfTurn.forEach(woken -> requireNonNull(of(woken.id)).outOfTurn = true);
  }

  private String kindOf(Task task) {
    Caller caller = of(task.id);
    return caller == null ? "" : caller.kind();
  }

  private Caller introduce(String operation) {
    Caller caller = new Caller(operation, true);
    caller.resting = true;
    caller.task =
        control.start(new Thread(() -> live(caller), operation + " #" + (callers.size() + 1)));
    callers.add(caller);
    return caller;
  }

  private void live(Caller caller) {
    while (true) {
      try {
        caller.result =
            requireNonNull(spec.operations.get(caller.operation)).on(monitor, caller.result);
      } catch (Throwable thrown) {
        RunControl.passOn(thrown);
        caller.thrown = thrown;
      }
      caller.finished = true;
      caller.done.add(caller.operation);
      // A call that an interrupt has cut short may have nothing to hand on.
      boolean goesOn =
          caller.thrown == null
              && !Boolean.FALSE.equals(caller.result)
              && spec.after(caller.done).stream()
                  .anyMatch(
                      next ->
                          !(caller.interrupted
                              && caller.result == null
                              && spec.named(next).needsEarlier()));
      if (!goesOn && !frozen) {
        return;
      }
      caller.resting = true;
      while (caller.resting) {
        control.giveWay();
      }
    }
  }
}
