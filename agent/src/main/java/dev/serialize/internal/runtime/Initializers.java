package dev.serialize.internal.runtime;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.bridge.Gate;
import dev.serialize.internal.bridge.InitHooks;
import dev.serialize.internal.bridge.Internals;
import dev.serialize.internal.bridge.Traces;
import dev.serialize.internal.jdk.JdkAccess;
import dev.serialize.internal.jdk.JdkName;
import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Site;
import dev.serialize.internal.model.Task;
import dev.serialize.internal.model.Threads;
import dev.serialize.internal.result.Tally;
import dev.serialize.internal.rewrite.ClassRef;
import dev.serialize.internal.rewrite.Global;
import dev.serialize.internal.rewrite.Shape;
import dev.serialize.internal.rewrite.Shapes;
import java.lang.instrument.Instrumentation;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodType;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Initializes the program's classes anew in each run, by the procedure of JVMS 5.5. */
final class Initializers implements InitHooks.Handler {
  private enum State {
    NEW,
    RUNNING,
    DONE,
    FAILED
  }

  /** One class. Its state counts only in the generation in which it was set. */
  private static final class Initializer {
    final Class<?> type;
    final @Nullable Shape shape;
    final List<Task> waiters = new ArrayList<>(0);
    @Nullable MethodHandle body;
    @Nullable List<Class<?>> parents;
    Object[] constants = new Object[0];
    int generation;
    State state = State.NEW;
    @Nullable Task runner;
    @Nullable Throwable cause;

    Initializer(Class<?> type) {
      this.type = type;
      shape = Shapes.ofDefined(type);
    }
  }

  private static final long ENUM_CONSTANTS = JdkAccess.offset(JdkName.ENUM_CONSTANTS);
  private static final long ENUM_DIRECTORY = JdkAccess.offset(JdkName.ENUM_DIRECTORY);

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
      Internals.putReference(type, ENUM_CONSTANTS, null);
      Internals.putReference(type, ENUM_DIRECTORY, null);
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
        if (controlled && Run.current.seesInside) {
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

  /** Native code reads static fields with no guard, so the JVM's own trigger must serve it. */
  @Override
  public void linked(int number) {
    if (Gate.controlled() && Run.current.globals.has(Global.NATIVE_LIBRARY)) {
      ensure(number);
    }
  }

  /** Returns whether the class is now fully initialized. */
  private boolean initialize(Class<?> type, boolean controlled) {
    if (generation == 0 || !controlled && generation > 1 && isCleaningUp()) {
      return false;
    }
    Initializer initializer = ofClass.get(type);
    if (initializer.generation != generation) {
      initializer.generation = generation;
      initializer.state = initializer.shape == null ? State.DONE : State.NEW;
      initializer.waiters.clear();
    }
    if (controlled && initializer.state != State.DONE) {
      awaitTurn(initializer);
    }
    switch (initializer.state) {
      case NEW -> run(initializer, controlled);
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
    if (initializer.state == State.NEW
        && run.running.initializing > 0
        && requireNonNull(initializer.shape).hasState) {
      threads.beforeNestedInitializer(task, run.shadows.of(initializer.type), task.programSite);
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
        && run.plan.rules().mode().searches()
        && run.scheduler.threads.alive() > 1
        && !inner.isAnonymousClass()
        && requireNonNull(Shapes.ofDefined(inner)).hasState) {
      run.warnings.put(
          Tally.CYCLE + outer.getName(),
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
      finish(initializer, execute(initializer, false));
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
    Throwable thrown = execute(initializer, true);
    programThread.innermost = outer;
    task.atomic--;
    programThread.origin = origin;
    programThread.allocations = allocations;
    initializer.runner = null;
    run.task();
    tellReady(initializer, 1);
    for (Task waiter : initializer.waiters) {
      run.scheduler.threads.initialized(waiter);
    }
    initializer.waiters.clear();
    finish(initializer, thrown);
  }

  private static void tellReady(Initializer initializer, int detail) {
    Run run = Run.current;
    if (run.seesInside) {
      run.scheduler.emit(
          run.running.task, Op.CLASS_READY, run.shadows.of(initializer.type), detail, Site.NONE);
    }
  }

  private static void finish(Initializer initializer, @Nullable Throwable thrown) {
    initializer.state = thrown == null ? State.DONE : State.FAILED;
    if (thrown != null) {
      initializer.cause = thrown;
      throw thrown instanceof Error error ? error : new ExceptionInInitializerError(thrown);
    }
  }

  /** Returns what the initializers of the class and its parents threw. */
  private @Nullable Throwable execute(Initializer initializer, boolean controlled) {
    try {
      for (Class<?> parent : parents(initializer)) {
        initialize(parent, controlled);
      }
      MethodHandle body = body(initializer);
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
        Gate.depth = 1;
        programThread.initializing--;
      }
      return null;
    } catch (Throwable e) {
      return e;
    }
  }

  private static List<Class<?>> parents(Initializer initializer) {
    if (initializer.parents == null) {
      List<Class<?>> parents = new ArrayList<>(1);
      Class<?> type = initializer.type;
      if (!type.isInterface()) {
        parents.add(type.getSuperclass());
        addInterfaces(type, parents);
      }
      parents.removeIf(parent -> parent.getClassLoader() == null);
      initializer.parents = parents;
    }
    return initializer.parents;
  }

  private static void addInterfaces(Class<?> type, List<Class<?>> parents) {
    for (Class<?> parent : type.getInterfaces()) {
      addInterfaces(parent, parents);
      Shape shape = Shapes.ofDefined(parent);
      if (shape != null && shape.hasDefaultMethods) {
        parents.add(parent);
      }
    }
  }

  private static @Nullable MethodHandle body(Initializer initializer)
      throws IllegalAccessException {
    Shape shape = requireNonNull(initializer.shape);
    if (initializer.body == null && shape.isReset) {
      Internals.initialize(initializer.type);
      try {
        initializer.body =
            JdkAccess.lookup()
                .findStatic(
                    initializer.type, Traces.INITIALIZER, MethodType.methodType(void.class));
      } catch (NoSuchMethodException e) {
        throw new LinkageError("the initializer of " + initializer.type + " is lost", e);
      }
      initializer.constants = new Object[shape.variables.size()];
    }
    return initializer.body;
  }

  @Override
  public Object constant(int number, int index) {
    InitHooks.ensure(number);
    Gate.beginQuiet();
    try {
      Initializer initializer = resolved(number);
      Object value = initializer.body == null ? null : initializer.constants[index];
      // An interface that could not be rewritten has only its real fields.
      return value != null ? value : realConstant(initializer, index);
    } finally {
      Gate.endQuiet();
    }
  }

  @SuppressWarnings("NullAway") // A constant may be null, which the rewritten code takes as it is.
  private static Object realConstant(Initializer initializer, int index) {
    Map.Entry<String, String> field = variable(initializer, index);
    Internals.initialize(initializer.type);
    return Internals.get(
        initializer.type,
        JdkAccess.staticOffset(initializer.type, field.getKey(), field.getValue()),
        field.getValue().charAt(0));
  }

  @Override
  public void define(Object value, int number, int index) {
    Gate.beginQuiet();
    try {
      Initializer initializer = resolved(number);
      initializer.constants[index] = value;
      Map.Entry<String, String> field = variable(initializer, index);
      // For reflection.
      Internals.put(
          initializer.type,
          JdkAccess.staticOffset(initializer.type, field.getKey(), field.getValue()),
          field.getValue().charAt(0),
          value);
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

  private static Map.Entry<String, String> variable(Initializer initializer, int index) {
    return new ArrayList<>(requireNonNull(initializer.shape).variables.entrySet()).get(index);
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
