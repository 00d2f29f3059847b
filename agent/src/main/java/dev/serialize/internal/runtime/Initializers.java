package dev.serialize.internal.runtime;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.bridge.Gate;
import dev.serialize.internal.bridge.InitHooks;
import dev.serialize.internal.bridge.Internals;
import dev.serialize.internal.bridge.LoopHooks;
import dev.serialize.internal.bridge.Traces;
import dev.serialize.internal.jdk.JdkAccess;
import dev.serialize.internal.jdk.JdkName;
import dev.serialize.internal.model.Detail;
import dev.serialize.internal.model.Gap;
import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Site;
import dev.serialize.internal.model.Task;
import dev.serialize.internal.model.Threads;
import dev.serialize.internal.rewrite.ClassRef;
import dev.serialize.internal.rewrite.Global;
import dev.serialize.internal.rewrite.Shape;
import dev.serialize.internal.rewrite.Shapes;
import dev.serialize.internal.runtime.Initializer.State;
import java.lang.instrument.Instrumentation;
import java.lang.invoke.MethodHandle;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Initializes the program's classes anew in each run, by the procedure of JVMS 5.5. */
final class Initializers implements InitHooks.Handler {

  /** The switch points inside one initializer. One that fills a large table must stay quick. */
  private static final int MAX_POINTS = 32;

  private final ClassValue<Initializer> ofClass =
      new ClassValue<>() {
        @Override
        protected Initializer computeValue(Class<?> type) {
          return new Initializer(type);
        }
      };

  private final Instrumentation instrumentation;
  private final List<Class<?>> enums = new ArrayList<>();
  private boolean annotationsHoldEnums;

  /** 0 until the first run; the launcher's own uses of a class before that initialize nothing. */
  private int generation;

  Initializers(Instrumentation instrumentation) {
    this.instrumentation = instrumentation;
  }

  /** Makes every class uninitialized, and has the JDK forget the old constants of enums. */
  void reset() {
    generation++;
    Arrays.fill(InitHooks.ready, false);
    for (Class<?> type : enums) {
      for (Heap.Slot cache : Initializer.ENUM_CACHES) {
        Internals.putReference(type, cache.offset(), null);
      }
    }
    enums.clear();
    if (annotationsHoldEnums) {
      annotationsHoldEnums = false;
      for (JdkName cache :
          List.of(JdkName.ANNOTATION_DATA, JdkName.ANNOTATION_TYPE, JdkName.REFLECTION_DATA)) {
        long offset = JdkAccess.offset(cache);
        for (Class<?> type : instrumentation.getAllLoadedClasses()) {
          if (type.getClassLoader() != null && Shapes.ofDefined(type) != null) {
            Internals.putReference(type, offset, null);
          }
        }
      }
    }
  }

  @Override
  public void ensure(int number) {
    boolean controlled = Gate.controlled();
    Gate.beginQuiet();
    try {
      Class<?> type = ClassRef.get(number).resolve();
      if (type == null || initialize(type, controlled)) {
        if (number >= InitHooks.ready.length) {
          InitHooks.ready = Arrays.copyOf(InitHooks.ready, 2 * number + 16);
        }
        InitHooks.ready[number] = true;
        if (controlled && Run.current.policy.seesInside) {
          Run.current.running.usedClasses = InitHooks.ready;
        }
      }
    } finally {
      Gate.endQuiet();
    }
  }

  @Override
  public void ensure(Class<?> type) {
    boolean controlled = Gate.controlled();
    Gate.beginQuiet();
    try {
      initialize(type, controlled);
    } finally {
      Gate.endQuiet();
    }
  }

  /** A call of {@code super()} initializes nothing, so it neither waits nor fails. */
  @Override
  public void construct(int number) {
    Gate.beginQuiet();
    try {
      Class<?> type = ClassRef.get(number).resolve();
      Initializer initializer = type == null ? null : ofClass.get(type);
      boolean stops =
          initializer != null
              && initializer.generation == generation
              && (initializer.state == State.FAILED
                  || initializer.state == State.RUNNING
                      && initializer.runner != null
                      && initializer.runner.thread != Thread.currentThread());
      if (stops && isCalledByConstructor()) {
        return;
      }
    } finally {
      Gate.endQuiet();
    }
    ensure(number);
  }

  /** A {@code new} in that constructor would have had a guard of its own. */
  private static boolean isCalledByConstructor() {
    StackTraceElement[] stack = Traces.clean(new Throwable().getStackTrace());
    return stack.length > 1 && stack[1].getMethodName().equals("<init>");
  }

  /**
   * Native code reads static fields with no guard, so the JVM's own trigger must serve it. The JVM
   * holds its lock on the class meanwhile, so no other thread may run. And nothing may be thrown,
   * not even at the end of the run, because the JVM would refuse the class for good.
   */
  @Override
  public void linked(int number) {
    if (Gate.controlled() && Run.current.globals.has(Global.NATIVE_LIBRARY)) {
      Task task = Run.current.running.task;
      task.atomic++;
      try {
        ensure(number);
      } catch (Error metAgainByTheNextHook) {
        // The run is over, or the class has failed in this run alone.
      } finally {
        task.atomic--;
      }
    }
  }

  /** Returns whether the class is now fully initialized. */
  private boolean initialize(Class<?> type, boolean controlled) {
    return initialize(type, controlled, false);
  }

  /** Takes whether only a subclass needs it, and no instruction. */
  private boolean initialize(Class<?> type, boolean controlled, boolean isParent) {
    if (generation == 0 || !controlled && generation > 1 && isCleaningUp()) {
      return false;
    }
    Initializer initializer = ofClass.get(type);
    initializer.enter(generation);
    Snapshots snapshots = controlled ? Run.current.snapshots : null;
    if (snapshots != null && snapshots.taking != null) {
      snapshots.taking.noteUse(initializer, isParent);
    }
    if (controlled && initializer.state != State.DONE) {
      awaitTurn(initializer);
    }
    switch (initializer.state) {
      case NEW -> {
        if (snapshots == null) {
          run(initializer, controlled);
        } else if (!restore(snapshots.find(Run.current, initializer))) {
          snapshots.watch(Run.current, initializer, () -> run(initializer, true));
        }
      }
      case FAILED ->
          throw (Error)
              new NoClassDefFoundError("Could not initialize class " + type.getName())
                  .initCause(initializer.cause);
      default -> {}
    }
    if (controlled && initializer.shape != null) {
      tellReady(initializer, 0);
    }
    return initializer.state == State.DONE;
  }

  /** Returns false if there is no snapshot. */
  private boolean restore(@Nullable Snapshot snapshot) {
    if (snapshot == null) {
      return false;
    }
    for (Initializer member : snapshot.members) {
      member.enter(generation);
      member.state = State.DONE;
      if (member.type.isEnum() && !member.statics().isEmpty()) {
        enums.add(member.type);
      }
    }
    snapshot.restore(Run.current);
    LoopHooks.changed = true;
    return true;
  }

  /**
   * Whether this thread runs finalizers or cleaners. Their objects may be of an earlier run, so
   * they must take the statics as they are, and not initialize a class behind the back of this one.
   */
  private static boolean isCleaningUp() {
    String type = Thread.currentThread().getClass().getName();
    return Thread.currentThread() != Gate.holder
        && (type.startsWith("java.lang.ref.")
            || JdkName.SERVICE_THREAD.isClassOf(Thread.currentThread()));
  }

  private static void awaitTurn(Initializer initializer) {
    Run run = Run.current;
    Task task = run.task();
    Threads threads = run.scheduler.threads;
    if (initializer.state == State.NEW && task.atomic == run.running.classesBegun) {
      // Stored schedules count the first kind of point alone.
      boolean nested = run.running.initializing > 0 && requireNonNull(initializer.shape).hasState;
      threads.atInitializer(
          run.task(),
          nested ? Op.NESTED_INIT : Op.INITIALIZING,
          run.shadows.of(initializer.type),
          0,
          task.programSite);
    }
    Task runner = initializer.runner;
    if (initializer.state == State.RUNNING && runner == task) {
      warnOfCycle(run, initializer.type);
    }
    if (initializer.state == State.RUNNING && runner != null && runner != task) {
      initializer.waiters.add(task);
      threads.awaitInitializer(task, runner, run.shadows.of(initializer.type), task.programSite);
    }
  }

  /** A search does not try which thread initializes a class, and here that could matter. */
  private static void warnOfCycle(Run run, Class<?> outer) {
    Class<?> inner = run.running.innermost;
    if (inner != null
        && inner != outer
        && run.policy.isSearch
        && run.scheduler.threads.alive() > 1
        && !(inner.isAnonymousClass() && inner.getEnclosingClass() == outer)) {
      run.scheduler.gaps.add(
          Gap.INITIALIZERS,
          "the initializers of "
              + outer.getName()
              + " and "
              + inner.getName()
              + " use each other, so two threads that begin one each would deadlock; 'run' tries that");
    }
  }

  private void run(Initializer initializer, boolean controlled) {
    initializer.state = State.RUNNING;
    initializer.runner = null;
    if (!controlled) {
      initializer.finish(execute(initializer, false));
      return;
    }
    Run run = Run.current;
    ProgramThread programThread = run.running;
    Task task = programThread.task;

    long origin = programThread.origin;
    Map<Integer, Integer> allocations = programThread.allocations;
    // Whichever thread gets here first, what it makes belongs to the class.
    programThread.origin = initializer.type.getName().hashCode();
    programThread.allocations = null;
    Class<?> outer = programThread.innermost;
    programThread.innermost = initializer.type;
    initializer.runner = task;
    task.atomic++;
    programThread.classesBegun++;
    int pointsLeft = programThread.initializerPoints;
    programThread.initializerPoints = MAX_POINTS;
    Throwable thrown = execute(initializer, true);
    programThread.innermost = outer;
    task.atomic--;
    programThread.classesBegun--;
    programThread.initializerPoints = pointsLeft;
    programThread.origin = origin;
    programThread.allocations = allocations;
    initializer.runner = null;
    LoopHooks.changed = true;
    run.task();
    tellReady(initializer, Detail.RAN_INITIALIZER.value());
    for (Task waiter : initializer.waiters) {
      run.scheduler.threads.initialized(waiter);
    }
    initializer.waiters.clear();
    if (thrown != null && run.policy.isSearch && run.scheduler.threads.alive() > 1) {
      run.scheduler.gaps.add(
          Gap.INITIALIZERS,
          "the initializer of "
              + initializer.type.getName()
              + " fails, so it matters which thread runs it; 'run' tries that");
    }
    initializer.finish(thrown);
  }

  private static void tellReady(Initializer initializer, long detail) {
    Run run = Run.current;
    if (run.policy.seesInside) {
      run.scheduler.emit(
          run.running.task, Op.CLASS_READY, run.shadows.of(initializer.type), detail, Site.NONE);
    }
  }

  /** Returns what the initializers of the class and its parents threw. */
  private @Nullable Throwable execute(Initializer initializer, boolean controlled) {
    try {
      // The initializer of a parent may already use this class's fields.
      MethodHandle body = initializer.prepare();
      for (Class<?> parent : initializer.parents()) {
        initialize(parent, controlled, true);
      }
      if (body == null) {
        return null;
      }
      if (initializer.type.isEnum()) {
        enums.add(initializer.type);
      }
      if (!controlled) {
        body.invokeExact();
        return null;
      }
      ProgramThread programThread = Run.current.running;
      Run.current.initialized.add(initializer.type);
      programThread.initializing++;
      Gate.depth = 0;
      try {
        body.invokeExact();
      } finally {
        Gate.holdIfLost();
        Gate.depth = 1;
        programThread.initializing--;
      }
      return null;
    } catch (Throwable e) {
      return e;
    }
  }

  @Override
  public @Nullable Object constant(int number, int index) {
    InitHooks.ensure(number);
    Gate.beginQuiet();
    try {
      return resolved(number).fields().get(index);
    } finally {
      Gate.endQuiet();
    }
  }

  @Override
  public void define(@Nullable Object value, int number, int index) {
    Gate.beginQuiet();
    try {
      resolved(number).fields().set(index, value);
    } finally {
      Gate.endQuiet();
    }
  }

  private Initializer resolved(int number) {
    Class<?> type = ClassRef.get(number).resolve();
    if (type == null) {
      throw new NoClassDefFoundError(ClassRef.get(number).name);
    }
    return ofClass.get(type);
  }

  @Override
  public boolean wasFinal(Field field) {
    Gate.beginQuiet();
    try {
      Shape shape = Shapes.ofDefined(field.getDeclaringClass());
      return shape != null && shape.isFinal(field.getName());
    } finally {
      Gate.endQuiet();
    }
  }

  @Override
  public void usedInAnnotation(Object value) {
    annotationsHoldEnums |=
        value instanceof Enum<?> constant && enums.contains(constant.getDeclaringClass());
  }
}
