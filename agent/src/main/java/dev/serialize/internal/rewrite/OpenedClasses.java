package dev.serialize.internal.rewrite;

import dev.serialize.internal.bridge.InsideHooks;
import dev.serialize.internal.jdk.JdkFields;
import java.lang.instrument.Instrumentation;
import java.lang.instrument.UnmodifiableClassException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.ToIntFunction;

/**
 * The JDK classes that have hooks inside. A class gets them, with all its nested classes, when a
 * run first needs them, so that a JVM pays only for the kinds of object that the program's threads
 * use.
 */
public final class OpenedClasses implements ToIntFunction<Class<?>> {
  private final Instrumentation instrumentation;
  private final Limits limits;

  /** By the internal name of the outermost class. */
  private final Map<String, Integer> numbers = new ConcurrentHashMap<>();

  OpenedClasses(Instrumentation instrumentation, Limits limits) {
    this.instrumentation = instrumentation;
    this.limits = limits;
  }

  private static String outermost(String name) {
    int nested = name.indexOf('$');
    return nested < 0 ? name : name.substring(0, nested);
  }

  /** Returns the class file as it is unless its class has been opened. */
  byte[] rewrite(String name, byte[] classFile, Scope scope) {
    Integer number = numbers.isEmpty() ? null : numbers.get(outermost(name));
    if (number == null || name.endsWith("Task")) {
      return classFile;
    }

    return InsideRewriter.rewrite(classFile, number, scope);
  }

  public int count() {
    return numbers.size();
  }

  /** Opens a class, and returns its index in {@link InsideHooks#opened}. */
  @Override
  public int applyAsInt(Class<?> type) {
    String name = outermost(type.getName().replace('.', '/'));
    Integer known = numbers.get(name);
    if (known != null) {
      return known;
    }
    int number = numbers.size();
    List<String> members = new ArrayList<>(JdkFields.of(name).nestMembers);
    members.add(name);
    try {
      // All of them load before any is rewritten, since the rewriter may need one itself.
      List<Class<?>> loaded = new ArrayList<>();
      for (String member : members) {
        // The many tasks of parallel operations stay closed.
        if (!member.endsWith("Task")) {
          loaded.add(Class.forName(member.replace('/', '.'), false, type.getClassLoader()));
        }
      }
      numbers.put(name, number);
      instrumentation.retransformClasses(loaded.toArray(new Class<?>[0]));
    } catch (ClassNotFoundException
        | UnmodifiableClassException
        | LinkageError
        | RuntimeException e) {
      numbers.put(name, number);
      limits.failedForGood(name, e);
    }
    return number;
  }
}
