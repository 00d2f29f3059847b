package dev.serialize.internal.simulation;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.bridge.Gate;
import dev.serialize.internal.embed.Copy;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** Turns the calls that cross an interface into the events of a protocol. */
public record ProtocolProxy(ProtocolWatch watch, Object target) implements InvocationHandler {

  public static <T> T proxy(ProtocolWatch watch, Class<T> type, T target) {
    if (!type.isInterface()) {
      throw new IllegalArgumentException(
          "a protocol watches an interface, which " + type.getName() + " is not");
    }
    return Processes.with(
        access ->
            type.cast(
                Proxy.newProxyInstance(
                    type.getClassLoader(),
                    new Class<?>[] {type},
                    new ProtocolProxy(watch, requireNonNull(target)))));
  }

  public static void report(ProtocolWatch watch, String key, String event) {
    Processes.run(
        access -> {
          watch.occur(key, event);
          access.task();
        });
  }

  /** Runs none of the program's code. */
  public static String text(@Nullable Object value) {
    if (value instanceof Enum<?> constant) {
      return constant.name();
    }
    return value == null || Copy.isValue(value.getClass())
        ? String.valueOf(value)
        : value.getClass().getSimpleName();
  }

  @Override
  public @Nullable Object invoke(Object proxy, Method method, Object @Nullable [] arguments)
      throws Throwable {
    List<Object> all = arguments == null ? List.of() : Arrays.asList(arguments);
    // An invariant that reads through the interface is no event, and neither is a call without a
    // key.
    boolean counts = Gate.controlled() && !(watch.usesKeys() && all.isEmpty());
    int first = watch.usesKeys() && counts ? 1 : 0;
    String key = first == 0 ? "" : text(all.get(0));
    String name = method.getName();
    if (counts) {
      StringJoiner call = new StringJoiner(",", name + "(", ")");
      all.subList(first, all.size()).forEach(argument -> call.add(text(argument)));
      counts = !reportIfKnown(key, call.toString()) && !reportIfKnown(key, name);
    }
    Object result;
    try {
      method.setAccessible(true);
      result = method.invoke(target, arguments);
    } catch (InvocationTargetException e) {
      throw requireNonNull(e.getCause());
    }
    if (counts) {
      reportIfKnown(key, name + "=" + text(result));
    }
    return result;
  }

  private boolean reportIfKnown(String key, String event) {
    boolean known = watch.knows(event);
    if (known) {
      report(watch, key, event);
    }
    return known;
  }
}
