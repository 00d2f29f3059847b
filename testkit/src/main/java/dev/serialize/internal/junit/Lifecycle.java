package dev.serialize.internal.junit;

import dev.serialize.internal.bridge.Gate;
import dev.serialize.internal.embed.Copy;
import dev.serialize.internal.jdk.JdkAccess;
import dev.serialize.internal.runtime.Program;
import dev.serialize.internal.runtime.Run;
import dev.serialize.internal.session.Subject;
import dev.serialize.internal.text.UsageException;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.io.TempDir;
import org.junit.platform.commons.support.AnnotationSupport;

/** One run of a test: its instances, and its methods in JUnit's order. */
final class Lifecycle implements Subject {
  private static final String MOCKS = "org.mockito.";

  /** One thing that a run does, given the run's instances so far. */
  private interface Action {
    void perform(List<Object> instances) throws Throwable;
  }

  private final TestCalls script;
  private final TempFolders folders = new TempFolders();

  Lifecycle(TestCalls script) {
    this.script = script;
  }

  @Override
  public Program in(ClassLoader loader) {
    List<Action> actions = new ArrayList<>();
    Deque<Action> cleanUps = new ArrayDeque<>();
    try {
      for (int level = 0; level < script.instances.size(); level++) {
        addInstance(level, loader, actions, cleanUps);
      }
      List<Action> after = new ArrayList<>();
      for (TestCalls.Call call : script.calls) {
        noteFolders(call.method(), call.arguments());
        RunArguments arguments =
            call.phase() == TestCalls.Phase.TEST
                ? new RunArguments(call.arguments(), call.method(), script.context)
                : new RunArguments(call.arguments());
        (call.phase() == TestCalls.Phase.AFTER ? after : actions)
            .add(invocation(call.method(), levelOf(call.target()), arguments, loader));
      }
      after.addAll(cleanUps);
      return () -> run(actions, after);
    } catch (ReflectiveOperationException e) {
      throw new UsageException("cannot find the test again among the rewritten classes: " + e, e);
    }
  }

  private void run(List<Action> actions, List<Action> after) throws Throwable {
    Gate.beginQuiet();
    try {
      folders.restore();
    } finally {
      Gate.endQuiet();
    }
    List<Object> instances = new ArrayList<>(2);
    try {
      for (Action action : actions) {
        action.perform(instances);
      }
    } catch (Throwable failure) {
      // What the clean-up runs into, such as a join that never ends, must not hide this.
      if (!(failure instanceof org.opentest4j.TestAbortedException)) {
        Run.blame(failure);
      }
      if (instances.size() == script.instances.size()) {
        for (Action action : after) {
          try {
            action.perform(instances);
          } catch (Exception | AssertionError e) {
            failure.addSuppressed(e);
          }
        }
      }
      throw failure;
    }
    for (Action action : after) {
      action.perform(instances);
    }
  }

  private int levelOf(@Nullable Object target) {
    return IntStream.range(0, script.instances.size())
        .filter(level -> script.instances.get(level) == target)
        .findFirst()
        .orElse(-1);
  }

  private void addInstance(
      int level, ClassLoader loader, List<Action> actions, Deque<Action> cleanUps)
      throws ReflectiveOperationException {
    Object original = script.instances.get(level);
    ClassSetUp setUp = new ClassSetUp(original.getClass());
    for (Field field : setUp.inherited) {
      actions.add(assignment(field, null, level, loader));
    }
    List<Action> onInstance = new ArrayList<>();
    for (Method method : setUp.before) {
      (Modifier.isStatic(method.getModifiers()) ? actions : onInstance)
          .add(invocation(method, level, classArguments(method), loader));
    }
    for (int i = setUp.after.size() - 1; i >= 0; i--) {
      cleanUps.push(
          invocation(setUp.after.get(i), level, classArguments(setUp.after.get(i)), loader));
    }
    actions.add(construction(level, loader));
    boolean mocks = false;
    for (Class<?> type = original.getClass(); type != null; type = type.getSuperclass()) {
      for (Field field : type.getDeclaredFields()) {
        boolean mock =
            Arrays.stream(field.getAnnotations())
                .anyMatch(mark -> mark.annotationType().getName().startsWith(MOCKS));
        mocks |= mock;
        // An annotated field may have been filled by another extension.
        if (!mock
            && field.getAnnotations().length > 0
            && (field.getModifiers() & (Modifier.STATIC | Modifier.FINAL)) == 0) {
          actions.add(assignment(field, original, level, loader));
        }
      }
    }
    if (mocks) {
      Method open =
          Class.forName(MOCKS + "MockitoAnnotations", true, loader)
              .getMethod("openMocks", Object.class);
      actions.add(instances -> open.invoke(null, instances.get(level)));
    }
    actions.addAll(onInstance);
  }

  /** JUnit no longer resolves these, so the ones that a test has too are all that can be had. */
  private RunArguments classArguments(Method method) {
    List<@Nullable Object> values = new ArrayList<>();
    for (java.lang.reflect.Parameter parameter : method.getParameters()) {
      values.add(
          script.calls.stream()
              .flatMap(call -> call.arguments().stream())
              .filter(parameter.getType()::isInstance)
              .findFirst()
              .orElseThrow(
                  () ->
                      new UsageException(
                          method.getName()
                              + " must run again in each run, and so cannot take the parameter "
                              + parameter.getType().getSimpleName())));
    }
    return new RunArguments(values);
  }

  private Action construction(int level, ClassLoader loader) throws ReflectiveOperationException {
    Constructor<?> original =
        Arrays.stream(script.instances.get(level).getClass().getDeclaredConstructors())
            .filter(constructor -> !constructor.isSynthetic())
            .findFirst()
            .orElseThrow();
    List<Object> given = script.constructions.get(level);
    noteFolders(original, given);
    int outer = level > 0 ? 1 : 0;
    MethodHandle constructor = spread(mirror(original, loader));
    RunArguments arguments =
        new RunArguments(given.subList(Math.min(outer, given.size()), given.size()));
    return instances ->
        instances.add(
            (Object)
                constructor.invokeExact(
                    prepend(outer == 1 ? instances.get(level - 1) : null, arguments.in(loader))));
  }

  private Action assignment(Field field, @Nullable Object original, int level, ClassLoader loader)
      throws ReflectiveOperationException {
    field.setAccessible(true);
    Object value = field.get(original);
    if (field.isAnnotationPresent(TempDir.class)) {
      folders.add(value);
    }
    Field mirrored =
        Class.forName(field.getDeclaringClass().getName(), false, loader)
            .getDeclaredField(field.getName());
    mirrored.setAccessible(true);
    Copy copy = new Copy(value);
    return instances -> {
      Object target = original == null ? null : instances.get(level);
      if (target == null || mirrored.get(target) == null) {
        mirrored.set(target, copy.in(loader));
      }
    };
  }

  private static Action invocation(
      Method method, int level, RunArguments arguments, ClassLoader loader)
      throws ReflectiveOperationException {
    MethodHandle handle = spread(mirror(method, loader));
    boolean isStatic = Modifier.isStatic(method.getModifiers());
    return instances -> {
      Object unused =
          (Object)
              handle.invokeExact(
                  prepend(isStatic ? null : instances.get(level), arguments.in(loader)));
    };
  }

  private void noteFolders(Executable executable, List<?> arguments) {
    java.lang.reflect.Parameter[] parameters = executable.getParameters();
    for (int i = 0; i < Math.min(parameters.length, arguments.size()); i++) {
      if (AnnotationSupport.isAnnotated(parameters[i], TempDir.class)) {
        folders.add(arguments.get(i));
      }
    }
  }

  /** The same method or constructor in the loader's classes. */
  static MethodHandle mirror(Executable original, ClassLoader loader)
      throws ReflectiveOperationException {
    Class<?> owner = Class.forName(original.getDeclaringClass().getName(), false, loader);
    Class<?> result = original instanceof Method method ? method.getReturnType() : void.class;
    MethodType type =
        MethodType.fromMethodDescriptorString(
            MethodType.methodType(result, original.getParameterTypes()).toMethodDescriptorString(),
            loader);
    MethodHandles.Lookup lookup = JdkAccess.lookup();
    if (original instanceof Constructor<?>) {
      return lookup.findConstructor(owner, type);
    }
    return Modifier.isStatic(original.getModifiers())
        ? lookup.findStatic(owner, original.getName(), type)
        : lookup.findVirtual(owner, original.getName(), type);
  }

  private static MethodHandle spread(MethodHandle handle) {
    return handle
        .asFixedArity()
        .asType(handle.type().generic())
        .asSpreader(Object[].class, handle.type().parameterCount());
  }

  private static @Nullable Object[] prepend(@Nullable Object first, @Nullable Object[] rest) {
    if (first == null) {
      return rest;
    }
    @Nullable Object[] all = new Object[rest.length + 1];
    all[0] = first;
    System.arraycopy(rest, 0, all, 1, rest.length);
    return all;
  }
}
