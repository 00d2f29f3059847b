package dev.serialize.internal.subject;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.bridge.InitHooks;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * One argument of a call, which each run makes anew.
 *
 * @param label for reports. Stored schedules name calls by it, so it must not change
 * @param source the same as a Java expression
 */
record Argument(String label, String source, Maker maker) {
  /** Is given what the thread's previous call returned, or else the second object of a pair. */
  interface Maker {
    @Nullable Object make(@Nullable Object given) throws Throwable;
  }

  static Argument constant(String label, String source, @Nullable Object value) {
    return new Argument(label, source, given -> value);
  }

  static Argument constant(String text, @Nullable Object value) {
    return constant(text, text, value);
  }

  /** An enum's constant, which is another object in each run. */
  static Argument enumConstant(Class<?> type, String name) {
    return new Argument(
        name,
        KnownType.name(type) + "." + name,
        given -> {
          InitHooks.touch(type);
          Field field = type.getDeclaredField(name);
          field.trySetAccessible();
          return field.get(null);
        });
  }

  /** What a constructor or a static factory makes of these arguments. */
  static Argument madeBy(Executable maker, KnownType type, List<Argument> arguments) {
    String simple = maker.getDeclaringClass().getSimpleName();
    boolean isNew = maker instanceof Constructor;
    String label = isNew ? "new " + simple : simple + "." + maker.getName();
    return new Argument(
        label + (isNew && arguments.isEmpty() ? "" : list(arguments, Argument::label)),
        (isNew
                ? "new " + type.source()
                : KnownType.name(maker.getDeclaringClass()) + "." + maker.getName())
            + list(arguments, Argument::source),
        given -> {
          InitHooks.touch(maker.getDeclaringClass());
          return invoke(maker, null, make(arguments, null));
        });
  }

  /** Calls a constructor or a method, and throws what that throws. */
  static @Nullable Object invoke(
      Executable code, @Nullable Object receiver, @Nullable Object... values) throws Throwable {
    try {
      return code instanceof Constructor<?> constructor
          ? constructor.newInstance(values)
          : ((Method) code).invoke(receiver, values);
    } catch (InvocationTargetException e) {
      throw requireNonNull(e.getCause());
    }
  }

  static @Nullable Object[] make(List<Argument> arguments, @Nullable Object given)
      throws Throwable {
    @Nullable Object[] values = new Object[arguments.size()];
    for (int i = 0; i < values.length; i++) {
      values[i] = arguments.get(i).maker.make(given);
    }
    return values;
  }

  static String list(List<Argument> arguments, Function<Argument, String> text) {
    return arguments.stream().map(text).collect(Collectors.joining(", ", "(", ")"));
  }
}
