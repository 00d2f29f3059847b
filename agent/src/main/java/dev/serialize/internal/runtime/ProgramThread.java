package dev.serialize.internal.runtime;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.bridge.CallHooks;
import dev.serialize.internal.bridge.Gate;
import dev.serialize.internal.bridge.InsideHooks;
import dev.serialize.internal.bridge.LoopHooks;
import dev.serialize.internal.bridge.Traces;
import dev.serialize.internal.engine.Carrier;
import dev.serialize.internal.engine.ThreadInternals;
import dev.serialize.internal.model.Ending;
import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.RunOver;
import dev.serialize.internal.model.Shadow;
import dev.serialize.internal.model.Site;
import dev.serialize.internal.model.Task;
import dev.serialize.internal.model.Threads;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The agent's side of a task: the life of its thread, and the monitors that its frames hold. */
final class ProgramThread extends Carrier {
  private final Run run;
  private final @Nullable Program program;

  /** The main thread's becomes the JVM's, when it has ended. */
  Task task;

  /** The monitors of its synchronized methods, innermost last. */
  final List<Shadow> methodMonitors = new ArrayList<>(0);

  /** The calls of {@code loadClass} that it is in, innermost last. */
  final List<LoaderHandler.Load> loads = new ArrayList<>(0);

  /** The suspending functions that it has resumed and not left, innermost last. */
  final List<CoroutineHandler.Turn> turns = new ArrayList<>(0);

  /** Its latest opaque call that synchronizes, other than those made under a monitor of the JDK. */
  OpaqueCalls.@Nullable Begun opaqueCall;

  private @Nullable InsideCalls calls;

  /** Whether the JDK's latest access on this thread was to an object that the program uses. */
  boolean isInPart;

  /** While a race detector watches: the classes that this thread has used, by number. */
  boolean[] usedClasses = new boolean[0];

  /** The synchronizer or condition on which it last parked. The JDK forgets that as it unwinds. */
  @Nullable Object queuedOn;

  /** The class that it has last begun to initialize, and not finished. */
  @Nullable Class<?> innermost;

  /** How many class initializers it is in. */
  int initializing;

  /** The same, with the classes that are still waiting for their parents. */
  int classesBegun;

  /** The switch points that the innermost of them has left. */
  int initializerPoints;

  /** From these a new object gets its lineage. */
  long origin;

  @Nullable Map<Integer, Integer> allocations;
  int unwinds;

  Polling.@Nullable Loops loops;

  /** Yields in the JDK's own code. */
  int idleYields;

  /**
   * The monitors that JDK code holds for it, innermost last: a shadow, or the object itself while
   * the model has not been told. Most are left again before anyone could notice them.
   */
  private Object[] jdkMonitors = new Object[0];

  private int jdkDepth;
  private boolean untold;
  private boolean exited;

  ProgramThread(Run run, Task task, @Nullable Program program) {
    super(task.thread);
    this.run = run;
    this.task = task;
    this.program = program;
    origin = task.lineage;
    task.carrier = this;
  }

  static ProgramThread of(Task task) {
    return (ProgramThread) requireNonNull(task.carrier);
  }

  @Override
  protected @Nullable Carrier live() {
    run.running = this;
    LoopHooks.turnsLeft = LoopHooks.TURNS;
    InsideHooks.closed = 0;
    CallHooks.called = true;
    run.resumeClasses();
    Threads threads = run.scheduler.threads;
    try {
      threads.begun(task);
      Throwable thrown = runProgramCode(program != null ? program : new Body());
      if (thrown != null) {
        Uncaught.handle(run, thrown);
      }
      exit();
      threads.end(run.task());
      if (!run.engine.usesRealThreads()) {
        ThreadInternals.markTerminated(thread);
      }
      if (program != null) {
        run.shutdown.afterMain(this);
      }
      Task next = threads.successor();
      return next == null ? null : of(next);
    } catch (RunOver over) {
      return null;
    } catch (OutOfMemoryError e) {
      run.scheduler.stop(Run.NO_ROOM);
      return null;
    } catch (Throwable e) {
      run.scheduler.stop(Ending.inconclusive("internal error: " + e));
      if (Traces.raw) {
        e.printStackTrace();
      }
      return null;
    }
  }

  private final class Body implements Program {
    @Override
    @SuppressWarnings("DoNotCall") // We stand in for the JVM.
    public void run() {
      thread.run();
    }
  }

  /** Runs code under control, and returns what it threw. Stack traces are cut at this name. */
  @Nullable Throwable runProgramCode(Program code) {
    Gate.depth = 0;
    try {
      code.run();
      return null;
    } catch (Throwable e) {
      return e;
    } finally {
      Gate.holdIfLost();
      Gate.depth = 1;
    }
  }

  private void exit() {
    run.task();
    exited = true;
    Gate.depth = 0;
    try {
      ThreadInternals.exit(thread);
    } finally {
      Gate.depth = 1;
    }
  }

  /** After the run: does for a thread that never ended what the JVM will not. */
  void bury() {
    if (!exited && !(hasStarted() && run.engine.usesRealThreads())) {
      exited = true;
      ThreadInternals.exit(thread);
      ThreadInternals.markTerminated(thread);
    }
  }

  /**
   * In a class initializer no operation is a switch point itself, so that a stored schedule need
   * not count it. This one goes before it.
   */
  void offerInInitializer(Site site) {
    if (initializerPoints > 0 && task.atomic == classesBegun && innermost != null) {
      initializerPoints--;
      run.scheduler.threads.atInitializer(
          task, Op.INITIALIZING, run.shadows.of(innermost), 1, site);
    }
  }

  /** For a thread that has ended. */
  void replaceThread(Thread other) {
    thread = other;
    task.thread = other;
    task.self.object = other;
  }

  InsideCalls calls() {
    if (calls == null) {
      calls = new InsideCalls();
    }
    return calls;
  }

  /** How many monitors the JDK's code holds for it. */
  int jdkMonitors() {
    return jdkDepth;
  }

  /** Takes a shadow if the model has been told of the monitor, otherwise the object. */
  void pushJdkMonitor(Object monitor) {
    if (jdkDepth == jdkMonitors.length) {
      jdkMonitors = Arrays.copyOf(jdkMonitors, 2 * jdkDepth + 4);
    }
    jdkMonitors[jdkDepth++] = monitor;
    untold |= !(monitor instanceof Shadow);
  }

  /** Returns null if the model was never told of it. */
  @Nullable Shadow popJdkMonitor() {
    if (jdkDepth == 0) {
      return null;
    }
    Object monitor = jdkMonitors[--jdkDepth];
    jdkMonitors[jdkDepth] = this;
    return monitor instanceof Shadow shadow ? shadow : null;
  }

  /** Must come before the thread can be switched away from. */
  void announceJdkMonitors() {
    if (untold) {
      untold = false;
      for (int i = 0; i < jdkDepth; i++) {
        if (!(jdkMonitors[i] instanceof Shadow)) {
          Shadow monitor = run.shadows.of(jdkMonitors[i]);
          run.scheduler.monitors.enter(task, monitor, Site.NONE);
          jdkMonitors[i] = monitor;
        }
      }
    }
  }
}
