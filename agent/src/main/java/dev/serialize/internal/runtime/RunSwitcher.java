package dev.serialize.internal.runtime;

import dev.serialize.internal.bridge.CallHooks;
import dev.serialize.internal.bridge.Gate;
import dev.serialize.internal.bridge.InsideHooks;
import dev.serialize.internal.bridge.LoopHooks;
import dev.serialize.internal.model.Switcher;
import dev.serialize.internal.model.Task;
import dev.serialize.internal.model.Verdict;
import org.jspecify.annotations.Nullable;

/**
 * Has the engine switch between the threads of a run, and keeps each thread's share of the hooks'
 * state.
 */
final class RunSwitcher implements Switcher {
  /** Unwinding attempts after which a thread that catches them all is left behind. */
  private static final int MAX_UNWINDS = 10_000;

  private final Run run;

  /** What the running thread wants done on the stack to which it has switched. */
  private @Nullable Runnable errand;

  RunSwitcher(Run run) {
    this.run = run;
  }

  @Override
  public void transfer(Task from, Task to) {
    ProgramThread programThread = run.running;
    int turnsLeft = LoopHooks.turnsLeft;
    int closed = InsideHooks.closed;
    boolean called = CallHooks.called;
    Gate.armed = 0;
    boolean carried = run.engine.transfer(programThread, ProgramThread.of(to));
    while (carried && errand != null) {
      runErrand(errand);
      carried = run.engine.transfer(programThread, run.running);
    }
    if (!carried) {
      run.needRealThreads();
      run.scheduler.stop(Run.NO_ROOM);
    }
    run.running = programThread;
    LoopHooks.turnsLeft = turnsLeft;
    InsideHooks.closed = closed;
    CallHooks.called = called;
    run.resumeClasses();
  }

  /**
   * Runs the agent's code on the stack of another thread, which takes no step. Does nothing if that
   * thread has not begun or has ended.
   */
  void visit(Task task, Runnable code) {
    ProgramThread other = ProgramThread.of(task);
    if (other == run.running) {
      code.run();
    } else if (other.isSuspended()) {
      errand = code;
      if (!run.engine.transfer(run.running, other)) {
        errand = null;
        run.needRealThreads();
        throw run.scheduler.end(Run.NO_ROOM);
      }
    }
  }

  private void runErrand(Runnable code) {
    errand = null;
    try {
      code.run();
    } catch (StackOverflowError tooDeep) {
      // The visitor finds that the code has not finished.
    }
  }

  @Override
  public void leaving() {
    ProgramThread programThread = run.running;
    Task task = programThread.task;

    if (run.plan.keepStacks() && task.stack == null && run.ending().verdict() != Verdict.PASS) {
      task.stack = new Throwable().getStackTrace();
    }
    if (++programThread.unwinds > MAX_UNWINDS) {
      run.engine.abandon(programThread);
    }
  }
}
