package dev.serialize.internal.jdk;

import java.util.Set;

/**
 * What the name of a JDK method tells. Each answer of yes is a claim that the method is harmless in
 * some way, or else the label of an operation in schedule files.
 */
final class MethodNames {
  private static final Set<String> QUERIES =
      words(
          "availablePermits charAt element entrySet equals forEach indexOf iterator join keySet length "
              + "mappingCount remainingCapacity size stream sum toArray toString validate values "
              + "tryOptimisticRead");

  private static final String[] MUTATORS =
      ("add append apply clear compute delete digest drainTo find flip format insert lookingAt "
              + "matches merge offer parse poll pop push put remove replace reset retainAll roll set "
              + "shuffle sort swap update")
          .split(" ", -1);

  private static final Set<String> READERS_OF_ARGUMENTS =
      words(
          "<init> addAll allOf anyOf append asList binarySearch clone compare compareTo "
              + "containsAll copyOf copyOfRange copyValueOf deepEquals deepHashCode deepToString "
              + "encodeToString equals format formatted hash hashCode invoke join max min mismatch "
              + "newInstance of print printf println putAll stream toString valueOf wrap write");

  private static final Set<String> KEYED =
      words(
          "add clear compute computeIfAbsent computeIfPresent contains containsKey containsValue "
              + "entrySet equals get getOrDefault hasNext isEmpty keySet merge next put putIfAbsent "
              + "remove replace size values");

  private static final Set<String> OF_EVERY_EXECUTOR =
      words(
          "awaitTermination close execute invoke invokeAll invokeAny isShutdown schedule "
              + "scheduleAtFixedRate scheduleWithFixedDelay shutdown shutdownNow submit");

  private static final Set<String> QUEUE_QUERIES =
      words("hasQueuedThread hasQueuedThreads getQueueLength hasContended isQueued");

  private MethodNames() {}

  private static Set<String> words(String text) {
    return Set.of(text.split(" ", -1));
  }

  static boolean startsWithAny(String name, String... prefixes) {
    for (String prefix : prefixes) {
      if (name.startsWith(prefix)) {
        return true;
      }
    }
    return false;
  }

  /** Whether it only reads its object. */
  static boolean isQuery(String method) {
    return QUERIES.contains(method)
        || method.startsWith("get") && !method.startsWith("getAnd") && !method.endsWith("Reset")
        || startsWithAny(method, "is", "has", "contains", "peek") && !method.equals("hashCode")
        || startsWithAny(method, "int", "long", "float", "double") && method.endsWith("Value");
  }

  /** Whether a call of it on a {@link Nature#COLLECTION} is labelled as a write. */
  static boolean isMutator(String method) {
    return startsWithAny(method, MUTATORS) || method.equals("reverse");
  }

  static boolean onlyReadsArguments(String method) {
    return READERS_OF_ARGUMENTS.contains(method);
  }

  /** Whether every object has it, and it only looks at the object. */
  static boolean describes(String method) {
    return method.equals("equals")
        || method.equals("hashCode")
        || method.equals("toString")
        || method.equals("compareTo");
  }

  /** Whether it turns its object or its arguments into text, and with them all that they hold. */
  static boolean prints(String method) {
    return startsWithAny(
        method, "format", "print", "toString", "deepToString", "valueOf", "append");
  }

  /** Whether what it does to a map or a set is the same in whatever order that has its keys. */
  static boolean ignoresOrder(String method) {
    return KEYED.contains(method);
  }

  /** Whether an executor's contract says what it does, whatever the workers are in the midst of. */
  static boolean isOfEveryExecutor(String method) {
    return OF_EVERY_EXECUTOR.contains(method);
  }

  static boolean seesQueue(String method) {
    return QUEUE_QUERIES.contains(method);
  }

  static boolean locksOrUnlocks(String method) {
    return method.equals("lock")
        || method.equals("lockInterruptibly")
        || method.equals("tryLock")
        || method.equals("unlock");
  }

  /** For a method of {@code Files}. */
  static boolean onlyReadsFiles(String method) {
    return isQuery(method)
        || startsWithAny(method, "read", "lines", "list", "walk", "exists", "notExists");
  }
}
