package dev.serialize.internal.jdk;

import java.lang.ref.Reference;
import java.util.Set;

/**
 * The part of the JDK that computes from its operands alone, and whose objects can be copied field
 * by field. What it takes from the clock, from chance or from identity hashes has hooks of its own.
 * Whatever is left out only makes a class initializer run again.
 */
public final class Purity {
  private static final String[] PACKAGES = {
    "java/util/", "java/math/", "java/text/", "java/time/", "java/nio/charset/"
  };

  /** These keep state in their thread, in a cache of the JVM, or outside the heap. */
  private static final String[] EXCEPT = {
    "java/util/concurrent/ConcurrentSkipList",
    "java/util/concurrent/ThreadLocalRandom",
    "java/util/concurrent/locks/LockSupport",
    "java/util/ResourceBundle",
    "java/util/zip/"
  };

  private static final Set<String> LANGUAGE =
      Set.of(
          "Boolean Byte CharSequence Character Comparable Double Enum Float Integer Iterable Long Math Number Object Record Runnable Short StrictMath String StringBuffer StringBuilder Void reflect/Array"
              .split(" ", -1));

  private static final Set<String> OF_CLASS =
      Set.of(
          "cast desiredAssertionStatus getComponentType getEnumConstants getName getSimpleName getSuperclass isArray isAssignableFrom isEnum isInstance isInterface isPrimitive"
              .split(" ", -1));

  private Purity() {}

  /** Takes the internal name of a type of the JDK. */
  public static boolean hasOnlyConstants(String type) {
    Nature nature = JdkTypes.of(type);
    return !nature.reachesJvm()
        && nature != Nature.RUNS_TASKS
        && (type.startsWith("java/lang/")
            ? LANGUAGE.contains(type.substring("java/lang/".length()))
            : MethodNames.startsWithAny(type, PACKAGES)
                && !MethodNames.startsWithAny(type, EXCEPT));
  }

  public static boolean isPure(JdkCall call) {
    return switch (call.type) {
      case "java/lang/Class" -> OF_CLASS.contains(call.method);
      case "java/lang/System" -> call.method.equals("arraycopy");
      default ->
          hasOnlyConstants(call.type)
              && !call.effect.reachesBeyondOperands()
              && call.reaches == null
              && !call.method.equals("getStackTrace");
    };
  }

  /** Whether a copy of all the fields of such an object serves as well as the object. */
  public static boolean canBeCopied(Class<?> type) {
    Class<?> known = JdkTypes.nearest(type);
    // A lambda's class is hidden, and only holds what it has captured.
    return type.isArray()
        || known.isHidden()
        || hasOnlyConstants(known.getName().replace('.', '/'))
            && !Reference.class.isAssignableFrom(known);
  }
}
