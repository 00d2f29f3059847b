package dev.serialize.internal.rewrite;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.bridge.InsideHooks;
import dev.serialize.internal.jdk.JdkFields;
import java.lang.instrument.Instrumentation;
import java.lang.instrument.UnmodifiableClassException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/**
 * The JDK classes that have hooks inside. A class gets them, with all its nested classes, when a
 * run first needs them, so that a JVM pays only for the kinds of object that the program's threads
 * use.
 */
public final class OpenedClasses implements ToIntFunction<Class<?>> {
  /** With so many classes loaded, each retransformation stops the JVM for tens of milliseconds. */
  private static final int LARGE_JVM = 4000;

  /** Such a JVM opens these at once, since a large program uses nearly all of them. */
  private static final List<String> USUAL =
      List.of(
          "java/lang/AbstractStringBuilder",
          "java/lang/StringBuilder",
          "java/util/AbstractList",
          "java/util/AbstractSequentialList",
          "java/util/ArrayDeque",
          "java/util/ArrayList",
          "java/util/Arrays",
          "java/util/HashMap",
          "java/util/HashSet",
          "java/util/LinkedHashMap",
          "java/util/LinkedHashSet",
          "java/util/LinkedList",
          "java/util/concurrent/ConcurrentHashMap",
          "java/util/concurrent/CopyOnWriteArrayList");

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
    Set<String> names = new LinkedHashSet<>(List.of(name));
    if (numbers.isEmpty() && instrumentation.getAllLoadedClasses().length > LARGE_JVM) {
      names.addAll(USUAL);
    }
    try {
      // All of them load before any is rewritten, since the rewriter may need one itself.
      List<Class<?>> loaded = new ArrayList<>();
      for (String host : names) {
        load(host, type.getClassLoader(), loaded);
      }
      names.forEach(host -> numbers.putIfAbsent(host, numbers.size()));
      instrumentation.retransformClasses(loaded.toArray(new Class<?>[0]));
    } catch (ClassNotFoundException
        | UnmodifiableClassException
        | LinkageError
        | RuntimeException e) {
      numbers.putIfAbsent(name, numbers.size());
      limits.failedForGood(name, e);
    }
    return requireNonNull(numbers.get(name));
  }

  private static void load(String host, @Nullable ClassLoader loader, List<Class<?>> into)
      throws ClassNotFoundException {
    List<String> members = new ArrayList<>(JdkFields.of(host).nestMembers);
    members.add(host);
    for (String member : members) {
      // The many tasks of parallel operations stay closed.
      if (!member.endsWith("Task")) {
        into.add(Class.forName(member.replace('/', '.'), false, loader));
      }
    }
  }
}
