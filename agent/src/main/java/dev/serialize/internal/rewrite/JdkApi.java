package dev.serialize.internal.rewrite;

import dev.serialize.internal.jdk.JdkName;
import dev.serialize.internal.model.Op;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;

/** What the methods of the JDK mean to a schedule, as far as their names tell. */
public final class JdkApi {
  /** What a call does to the state that a busy wait could be watching. */
  enum Effect {
    NONE,
    CHANGE,
    /** A change if it returns true, or something other than null. */
    CHANGE_IF_RESULT,
    /** A change if it returns something other than its argument. */
    SWAP
  }

  /** The JDK classes that run tasks. They get switch points inside, as the program does. */
  private static final String[] OPEN = {
    "java/util/concurrent/AbstractExecutorService",
    "java/util/concurrent/CompletableFuture",
    "java/util/concurrent/CountedCompleter",
    JdkName.DELAY_SCHEDULER.owner(),
    "java/util/concurrent/ExecutorCompletionService",
    "java/util/concurrent/Executors$",
    "java/util/concurrent/ForkJoin",
    "java/util/concurrent/FutureTask",
    JdkName.JOINERS.owner(),
    "java/util/concurrent/Recursive",
    "java/util/concurrent/ScheduledThreadPoolExecutor",
    "java/util/concurrent/StructuredTaskScope",
    "java/util/concurrent/SubmissionPublisher",
    JdkName.THREAD_PER_TASK.owner(),
    "java/util/concurrent/ThreadPoolExecutor",
    "java/util/Timer",
    JdkName.THREAD_FLOCK.owner()
  };

  /** Types below {@code java.util} and {@code java.lang} whose instances threads cannot change. */
  private static final String[] PURE = {
    "java/lang/Boolean",
    "java/lang/Byte",
    "java/lang/Character",
    "java/lang/Double",
    "java/lang/Enum",
    "java/lang/Float",
    "java/lang/Integer",
    "java/lang/Long",
    "java/lang/Math",
    "java/lang/Record",
    "java/lang/Runnable",
    "java/lang/Short",
    "java/lang/StrictMath",
    "java/lang/Thread$State",
    "java/math/",
    "java/time/",
    "java/util/Comparator",
    "java/util/Objects",
    "java/util/Optional",
    "java/util/function/",
    "java/util/concurrent/Callable",
    "java/util/concurrent/TimeUnit",
    "java/util/concurrent/locks/LockSupport"
  };

  private static final String[] UNSHARED = {
    "java/util/Locale",
    "java/util/Map$Entry",
    "java/util/UUID",
    "java/util/concurrent/ThreadLocalRandom",
    "java/util/jar/",
    "java/util/logging/",
    "java/util/regex/",
    "java/util/stream/",
    "java/util/zip/"
  };

  private static final Set<String> SHARED =
      Set.of(
          "java/lang/Appendable",
          "java/lang/CharSequence",
          "java/lang/Iterable",
          "java/lang/Number",
          "java/lang/StringBuffer",
          "java/lang/StringBuilder",
          "java/security/MessageDigest",
          "java/security/SecureRandom",
          "java/util/regex/Matcher");

  private static final Set<String> QUERIES =
      Set.of(
          "availablePermits",
          "charAt",
          "element",
          "entrySet",
          "equals",
          "forEach",
          "indexOf",
          "iterator",
          "join",
          "keySet",
          "length",
          "mappingCount",
          "remainingCapacity",
          "size",
          "stream",
          "sum",
          "toArray",
          "toString",
          "validate",
          "values",
          "tryOptimisticRead");

  private static final Set<String> LOCKING =
      Set.of("lock", "lockInterruptibly", "tryLock", "unlock");

  private static final String[] MUTATORS = {
    "add",
    "append",
    "apply",
    "clear",
    "compute",
    "delete",
    "digest",
    "drainTo",
    "find",
    "flip",
    "format",
    "insert",
    "lookingAt",
    "matches",
    "merge",
    "offer",
    "parse",
    "poll",
    "pop",
    "push",
    "put",
    "remove",
    "replace",
    "reset",
    "retainAll",
    "roll",
    "set",
    "shuffle",
    "sort",
    "swap",
    "update"
  };

  /**
   * The JVM's own machinery. Its objects last from run to run and fill caches on first use, so a
   * run that looked inside them would depend on the runs before it.
   */
  private static final String[] MACHINERY = {
    "java/io/File",
    // It files the JDK's lasting descriptors by their identity hashes.
    "java/io/ObjectOutputStream$HandleTable",
    "java/io/ObjectStream",
    "java/lang/",
    "java/net/",
    "java/nio/channels/",
    "java/nio/file/",
    "java/rmi/",
    "java/util/ServiceLoader",
    "java/util/jar/",
    "java/util/logging/",
    "java/util/prefs/",
    "java/util/stream/",
    "javax/management/",
    "com/sun/jmx/",
    "jdk/internal/loader/",
    "jdk/internal/logger/",
    "jdk/internal/misc/",
    "jdk/internal/module/",
    "jdk/internal/net/",
    "jdk/internal/ref",
    "jdk/internal/foreign/",
    "jdk/proxy",
    "sun/management/",
    "sun/misc/",
    "sun/net/",
    "sun/nio/ch/",
    "sun/nio/fs/",
    "sun/reflect/",
    "sun/security/jca/",
    "sun/util/locale/"
  };

  /** What a call of a method handle orders through, if it may be one for a volatile field. */
  public static final String HANDLES = "handles";

  public static final String LOCK = "Ljava/util/concurrent/locks/ReentrantLock;";

  private JdkApi() {}

  /** Whether an object of this JDK type may be one that threads must be let into. */
  public static boolean mayHaveState(String type) {
    return SHARED.contains(type) && !type.equals("java/lang/Number")
        || type.equals("java/lang/AbstractStringBuilder")
        || !isPure(type)
            && !Scope.startsWithAny(type, MACHINERY)
            && !isOpen(type)
            && !type.endsWith("Exception");
  }

  /**
   * Whether a class that locks is one of the collections and buffers, rather than a stream or a
   * service.
   */
  public static boolean isSynchronizedCollection(String type) {
    return type.equals("java/lang/StringBuffer")
        || type.startsWith("java/util/") && type.lastIndexOf('/') == "java/util".length();
  }

  /** Whether all objects of this JDK type are immutable. */
  static boolean isValue(String type) {
    return isPure(type)
        && Scope.startsWithAny(type, "java/lang/", "java/math/", "java/time/")
        && !type.equals("java/lang/Runnable");
  }

  /** Takes an internal name. */
  public static boolean isOpen(String type) {
    return Scope.startsWithAny(type, OPEN)
        || type.startsWith("java/util/stream/") && type.endsWith("Task");
  }

  private static boolean isPure(String type) {
    return Scope.startsWithAny(type, PURE)
        || type.equals("java/lang/String")
        || type.equals("java/lang/Class");
  }

  /** Whether a receiver of this static type may be a JDK object that threads share. */
  static boolean mayBeShared(String type) {
    return SHARED.contains(type)
        || Scope.startsWithAny(type, "java/util/", "java/io/", "java/text/")
            && !isPure(type)
            && !Scope.startsWithAny(type, UNSHARED)
            && !Scope.startsWithAny(type, "java/io/File", "java/io/Serializable")
            && !type.endsWith("Exception");
  }

  /** Whether a method uses the state of such an argument, if threads can share it. */
  static boolean looksInto(String method, Type type) {
    return switch (type.getDescriptor()) {
      case "Ljava/util/Collection;",
          "Ljava/util/List;",
          "Ljava/util/Set;",
          "Ljava/util/Map;",
          "Ljava/lang/Iterable;",
          "Ljava/util/Random;",
          "Ljava/util/random/RandomGenerator;",
          "Ljava/security/SecureRandom;" ->
          true;
      case Code.REF -> method.equals("valueOf") || method.startsWith("print");
      default -> false;
    };
  }

  /** Whether a method turns its object or its arguments into text, and with them all they hold. */
  public static boolean prints(String method) {
    return Scope.startsWithAny(
        method, "format", "print", "toString", "deepToString", "valueOf", "append");
  }

  /** Whether a method of a thread-safe class is known only to read. */
  public static boolean isQuery(String method) {
    return QUERIES.contains(method)
        || method.startsWith("get") && !method.startsWith("getAnd") && !method.endsWith("Reset")
        || Scope.startsWithAny(method, "is", "has", "contains", "peek")
            && !method.equals("hashCode")
        || Scope.startsWithAny(method, "int", "long", "float", "double")
            && method.endsWith("Value");
  }

  /** Whether a method of a class that is not thread-safe is known to write. */
  public static boolean isMutator(String method) {
    return Scope.startsWithAny(method, MUTATORS) || method.equals("reverse");
  }

  static boolean isLocking(String method) {
    return LOCKING.contains(method);
  }

  /** The operation that a call reaches through the JDK's code, or null. */
  static @Nullable Op reaches(String owner, String method) {
    if (owner.equals("java/util/concurrent/TimeUnit")) {
      return switch (method) {
        case "sleep" -> Op.SLEEP;
        case "timedJoin" -> Op.JOIN;
        case "timedWait" -> Op.WAIT;
        default -> null;
      };
    }
    if (owner.equals("java/util/concurrent/locks/LockSupport")) {
      return method.startsWith("park") ? Op.PARK : method.equals("unpark") ? Op.UNPARK : null;
    }
    if (owner.endsWith("management/ThreadMXBean")) {
      return Scope.startsWithAny(method, "find", "dump", "getThreadInfo", "getAllThreadIds")
              || method.endsWith("ThreadCount") && method.startsWith("get")
          ? Op.INSPECT
          : null;
    }
    if (!isThread(owner)) {
      return null;
    }
    return switch (method) {
      case "join" -> Op.JOIN;
      case "interrupt" -> Op.INTERRUPT;
      case "interrupted", "isInterrupted" -> Op.CHECK_INTERRUPT;
      case "isAlive", "getState", "getStackTrace" -> Op.INSPECT;
      default -> null;
    };
  }

  /**
   * If a call orders memory in a way that no other hook shows: the name of what it orders through,
   * which is one for all objects. Otherwise null.
   */
  static @Nullable String ordersThrough(String owner, String method) {
    if (method.endsWith("Fence") && (owner.endsWith("/VarHandle") || owner.endsWith("/Unsafe"))) {
      return "fence";
    }
    return switch (owner) {
      case "java/lang/ClassValue" -> method.equals("get") ? owner : null;
      case "java/lang/invoke/MethodHandle" -> method.startsWith("invoke") ? HANDLES : null;
      case Code.THREAD ->
          method.matches("[gs]et(Name|(Default)?UncaughtExceptionHandler)") ? owner : null;
      case "java/util/logging/Logger" -> method.matches("[gs]etLevel") ? owner : null;
      case "java/lang/ref/ReferenceQueue" -> method.equals("<init>") ? null : "references";
      case "java/lang/Runtime" -> method.equals("addShutdownHook") ? "shutdown" : null;
      default ->
          owner.startsWith("java/lang/ref/") && method.equals("enqueue") ? "references" : null;
    };
  }

  /**
   * The same for a call in one of the classes that run tasks. A concurrent collection that it knows
   * only as a {@code Set} or a {@code Map} has no other hook there.
   */
  static @Nullable String ordersThrough(String caller, String owner, String method) {
    boolean isCollection =
        Set.of("java/util/Set", "java/util/Map", "java/util/Collection", "java/util/Queue")
            .contains(owner);
    return isCollection && isOpen(caller) && !method.equals("iterator") ? caller : null;
  }

  /** Whether a call has the JDK's own code read the clock, and hand the time to the caller. */
  public static boolean readsClock(String owner, String method, String descriptor) {
    return switch (owner) {
      case "java/time/Clock", "java/time/InstantSource" ->
          method.equals("millis") || method.equals("instant");
      case "java/util/Date" -> method.equals("<init>") && descriptor.equals("()V");
      case "java/util/GregorianCalendar" -> method.equals("<init>") && !descriptor.startsWith("(I");
      case "java/util/Calendar" -> method.equals("getInstance");
      default -> owner.startsWith("java/time/") && method.equals("now");
    };
  }

  /** Takes the name of a JDK class. */
  static boolean isThread(String type) {
    return type.endsWith("Thread") && !type.endsWith("NativeThread");
  }

  /** Whether a call leaves every object of the JDK's as it was, or only locks or unlocks one. */
  public static boolean changesNothing(String owner, String method, String descriptor) {
    return effect(owner, method, descriptor) == Effect.NONE;
  }

  /** The effect of a call on a JDK class. In doubt it is a change, which is always safe. */
  static Effect effect(String owner, String method, String descriptor) {
    if (method.equals("hashCode") || method.equals("random") || method.equals("getChars")) {
      return Effect.CHANGE;
    }
    boolean waits =
        method.startsWith("await")
            && !owner.endsWith("Barrier")
            && owner.startsWith("java/util/concurrent/");
    // The model sees for itself what monitors and threads change.
    boolean modelled =
        owner.equals(Code.OBJECT)
            || isThread(owner) && !method.startsWith("set") && !method.equals("<init>")
            || method.equals("nanoTime")
            || method.equals("currentTimeMillis");
    if (waits
        || modelled
        || isPure(owner)
        || owner.startsWith("java/util/concurrent/") && isLocking(method)) {
      return Effect.NONE;
    }
    if (!mayBeShared(owner) && !owner.endsWith("Unsafe") && !owner.endsWith("VarHandle")
        || owner.startsWith("java/io/")) {
      return Effect.CHANGE;
    }
    if (isQuery(method) && !method.equals("toArray")) {
      return Effect.NONE;
    }
    boolean attempt =
        Scope.startsWithAny(method, "compareAndS", "weakCompareAndSet", "tryAcquire", "offer");
    if (attempt && descriptor.endsWith(")Z")
        || method.startsWith("poll") && descriptor.endsWith(")" + Code.REF)) {
      return Effect.CHANGE_IF_RESULT;
    }
    boolean swap =
        method.equals("getAndSet") && (descriptor.equals("(Z)Z") || descriptor.equals("(I)I"));
    return swap ? Effect.SWAP : Effect.CHANGE;
  }
}
