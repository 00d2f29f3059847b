package dev.serialize.internal.monitor;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.bridge.InitHooks;
import dev.serialize.internal.bridge.Internals;
import dev.serialize.internal.text.Text;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A call of a method with arguments that the user has given or that are guessed. */
record GuessedCall(String label, Method method, List<Argument> arguments, MethodHandle handle)
    implements MonitorSpec.Call<Object> {
  GuessedCall(String label, Method method, List<Argument> arguments) {
    this(label, method, arguments, handleOf(method));
  }

  /** Unlike reflection, a handle leaves no frames in the user's stack traces. */
  private static MethodHandle handleOf(Method method) {
    try {
      MethodHandle direct = MethodHandles.lookup().unreflect(method).asFixedArity();
      return direct
          .asType(direct.type().generic())
          .asSpreader(Object[].class, method.getParameterCount());
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(e);
    }
  }

  /** Makes one argument, inside a run. It is given what the thread's previous call returned. */
  interface Argument {
    @Nullable Object make(@Nullable Object earlier) throws ReflectiveOperationException;
  }

  /** An enum's constant, which is another object in each run. */
  record Constant(Class<?> type, String name) implements Argument {
    @Override
    public Object make(@Nullable Object earlier) throws ReflectiveOperationException {
      InitHooks.touch(type);
      Field field = type.getDeclaredField(name);
      field.setAccessible(true);
      return field.get(null);
    }
  }

  private record Guess(String text, Argument argument) {}

  static GuessedCall written(CallText text, Method method) {
    return new GuessedCall(
        text.arguments().isEmpty() ? text.name() : text.toString(),
        method,
        arguments(text, method));
  }

  static List<Argument> arguments(CallText text, Executable executable) {
    List<Argument> arguments = new ArrayList<>();
    for (Object value : text.values(executable)) {
      arguments.add(value instanceof Constant constant ? constant : earlier -> value);
    }
    return arguments;
  }

  /** The method with the result of the call before it, as in giving back what was borrowed. */
  static GuessedCall withResult(Method method) {
    return new GuessedCall(method.getName() + "(result)", method, List.of(earlier -> earlier));
  }

  /** One or two calls of the method; none if there is no simple value for some parameter. */
  static List<GuessedCall> guess(Method method, boolean onlyStoresNumbers, boolean usesKeys) {
    Class<?>[] types = method.getParameterTypes();
    boolean pair = Arrays.stream(types).filter(type -> type == int.class).count() > 1;
    Map<String, GuessedCall> calls = new LinkedHashMap<>();
    for (int variant = 0; variant < 2; variant++) {
      List<Guess> guesses = new ArrayList<>();
      int numbers = 0;
      for (Class<?> type : types) {
        // Two numbers are often two indexes, as in transfer(from, to, amount).
        int number =
            pair
                ? (numbers < 2 ? (variant + numbers) % 2 : 1)
                : onlyStoresNumbers ? 1 : 1 + variant;
        numbers += type == int.class ? 1 : 0;
        Guess guess = guess(type, variant, number, usesKeys && variant == 1 ? "b" : "a");
        if (guess == null) {
          return List.of();
        }
        guesses.add(guess);
      }
      String label =
          method.getName()
              + (guesses.isEmpty()
                  ? ""
                  : guesses.stream().map(Guess::text).collect(Collectors.joining(", ", "(", ")")));
      calls.putIfAbsent(
          label, new GuessedCall(label, method, guesses.stream().map(Guess::argument).toList()));
    }
    return List.copyOf(calls.values());
  }

  private static @Nullable Guess guess(Class<?> declared, int variant, int number, String word) {
    Class<?> type = MethodType.methodType(declared).wrap().returnType();
    if (type == TimeUnit.class) {
      return new Guess("MILLISECONDS", earlier -> TimeUnit.MILLISECONDS);
    }
    if (type.isEnum()) {
      List<Field> constants =
          Arrays.stream(type.getDeclaredFields()).filter(Field::isEnumConstant).toList();
      String name = constants.isEmpty() ? "" : constants.get(variant % constants.size()).getName();
      return name.isEmpty() ? null : new Guess(name, new Constant(type, name));
    }
    Runnable nothing = () -> {};
    Callable<String> letter = () -> "a";
    List<Guess> values =
        List.of(
            constant(Text.quote(word), word),
            constant(
                String.valueOf(declared == int.class ? number : 1),
                declared == int.class ? number : 1),
            constant("1L", 1L),
            constant(String.valueOf(variant == 0), variant == 0),
            constant("'a'", 'a'),
            constant("1.0", 1.0),
            constant("1f", 1f),
            constant("(short) 1", (short) 1),
            constant("(byte) 1", (byte) 1),
            constant("1 ms", Duration.ofMillis(1)),
            constant("task", nothing),
            constant("task", letter),
            new Guess("[\"a\"]", earlier -> new ArrayList<>(List.of("a"))));
    try {
      for (Guess value : values) {
        if (type.isInstance(value.argument.make(null))) {
          return value;
        }
      }
      if (type.isArray() && type.getComponentType().isPrimitive()) {
        return new Guess(
            "array", earlier -> java.lang.reflect.Array.newInstance(type.getComponentType(), 1));
      }
      Constructor<?> constructor = type.getDeclaredConstructor();
      boolean usable = !Modifier.isAbstract(type.getModifiers()) && constructor.trySetAccessible();
      return usable
          ? new Guess("new " + type.getSimpleName(), earlier -> create(constructor, List.of()))
          : null;
    } catch (ReflectiveOperationException none) {
      return null;
    }
  }

  private static Guess constant(String text, Object value) {
    return new Guess(text, earlier -> value);
  }

  static Object create(Constructor<?> constructor, List<Argument> arguments)
      throws ReflectiveOperationException {
    InitHooks.touch(constructor.getDeclaringClass());
    try {
      return constructor.newInstance(make(arguments, null));
    } catch (InvocationTargetException e) {
      throw Internals.rethrow(requireNonNull(e.getCause()));
    }
  }

  private static @Nullable Object[] make(List<Argument> arguments, @Nullable Object earlier)
      throws ReflectiveOperationException {
    @Nullable Object[] values = new Object[arguments.size()];
    for (int i = 0; i < values.length; i++) {
      values[i] = arguments.get(i).make(earlier);
    }
    return values;
  }

  @Override
  public @Nullable Object on(Object monitor, @Nullable Object earlier) throws Throwable {
    return (Object) handle.invokeExact(monitor, make(arguments, earlier));
  }
}
