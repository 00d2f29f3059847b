package dev.serialize.internal.subject;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.drive.RunControl;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.lang.reflect.Type;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.Executor;
import java.util.concurrent.ThreadFactory;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Makes up objects of functional interfaces. They keep no state, so threads may share them. */
final class Functions {
  private Functions() {}

  private interface Behaviour {
    @Nullable Object apply(@Nullable Object[] arguments) throws Throwable;
  }

  /** Two functions with one text are equal, so that a listener that was added can be removed. */
  private record Handler(String text, Behaviour code) implements InvocationHandler {
    @Override
    public @Nullable Object invoke(Object proxy, Method method, @Nullable Object @Nullable [] given)
        throws Throwable {
      @Nullable Object[] arguments = given == null ? new Object[0] : given;
      if (method.isDefault()) {
        return InvocationHandler.invokeDefault(proxy, method, arguments);
      } else if (method.getDeclaringClass() != Object.class) {
        return code.apply(arguments);
      }
      return switch (method.getName()) {
        case "hashCode" -> text.hashCode();
        case "toString" -> text;
        default ->
            arguments[0] != null
                && arguments[0].getClass() == proxy.getClass()
                && arguments[0].toString().equals(text);
      };
    }
  }

  /** Returns null unless the interface has one abstract method, whose result can be guessed. */
  @SuppressWarnings("unchecked") // A comparator is given what its owner would otherwise compare.
  static @Nullable Argument guess(KnownType type, Guesses guesses, Pick pick, int depth) {
    Class<?> raw = type.raw();
    List<Method> open =
        Arrays.stream(raw.getMethods())
            .filter(
                method ->
                    Modifier.isAbstract(method.getModifiers()) && !SubjectClass.isOfObject(method))
            .toList();
    if (open.size() != 1 || raw.isAnnotation()) {
      return null;
    }
    Method method = open.get(0);
    if (raw == Executor.class) {
      return function(
          raw,
          "Runnable::run",
          "Runnable::run",
          given -> {
            ((Runnable) requireNonNull(given[0])).run();
            return null;
          });
    } else if (raw == ThreadFactory.class) {
      return function(raw, "Thread::new", "Thread::new", given -> new Thread((Runnable) given[0]));
    } else if (raw == Comparator.class) {
      return !Comparable.class.isAssignableFrom(type.argument(0, guesses.standIn).raw())
          ? null
          : function(
              raw,
              "naturalOrder()",
              "java.util.Comparator.naturalOrder()",
              given ->
                  ((Comparable<@Nullable Object>) requireNonNull(given[0])).compareTo(given[1]));
    }
    Map<Type, KnownType> bindings = type.bindings(guesses.standIn);
    KnownType result = KnownType.of(method.getGenericReturnType(), bindings, guesses.standIn);
    List<String> names =
        IntStream.range(0, method.getParameterCount())
            .mapToObj(i -> "" + (char) ('a' + i % 26))
            .toList();
    String head = (names.size() == 1 ? "a" : "(" + String.join(", ", names) + ")") + " -> ";
    String task = raw == Runnable.class || raw == Callable.class ? "task" : "";
    if (result.raw() == void.class) {
      return function(raw, task.isEmpty() ? head + "{}" : task, head + "{}", given -> null);
    }
    // A function of the old value shows an update that was lost.
    Type[] parameters = method.getGenericParameterTypes();
    for (int i = parameters.length - 1; i >= 0; i--) {
      Class<?> parameter = KnownType.of(parameters[i], bindings, guesses.standIn).raw();
      boolean isLong = parameter == long.class;
      if (parameter == result.raw()
          && (isLong || parameter == int.class || parameter == Integer.class)) {
        int index = i;
        String name = names.get(i);
        String text =
            head + (parameter.isPrimitive() ? "" : name + " == null ? 0 : ") + name + " + 1";
        return function(raw, head + name + " + 1", text, given -> increment(given[index]));
      }
    }
    Argument value = guesses.of(result, task.isEmpty() ? pick : Pick.FIRST, depth + 1);
    return value == null
        ? null
        : function(
            raw,
            task.isEmpty() ? head + value.label() : task,
            head + value.source(),
            given -> value.maker().make(null));
  }

  private static Object increment(@Nullable Object number) {
    if (number instanceof Long wide) {
      return wide + 1;
    }
    return number instanceof Integer narrow ? narrow + 1 : 0;
  }

  private static Argument function(Class<?> type, String label, String source, Behaviour code) {
    Handler handler = new Handler(label, code);
    return new Argument(
        label,
        source,
        given ->
            new RunControl()
                .quietly(
                    () ->
                        Proxy.newProxyInstance(
                            type.getClassLoader(), new Class<?>[] {type}, handler)));
  }
}
