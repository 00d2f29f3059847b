package dev.serialize.internal.jdk;

import dev.serialize.internal.model.Effect;
import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Order;
import dev.serialize.internal.model.Trait;
import java.io.Closeable;
import java.lang.ref.Reference;
import java.util.Collection;
import java.util.Map;
import java.util.Optional;
import java.util.Vector;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * All that we know of a call into the JDK, from the method that its instruction names. What the
 * class of its receiver adds to that is for {@link #on} to say.
 */
public final class JdkCall {
  /** What a call does to the state that a busy wait could be watching. */
  public enum Change {
    NONE,
    ALWAYS,
    /** A change if it returns true, or something other than null. */
    IF_RESULT,
    /** A change if it returns something other than its argument. */
    IF_SWAPPED
  }

  /** That of a method handle, or of any call whose target is picked while the program runs. */
  public static final Effect ANYTHING = Effect.synchronizing(Effect.Range.ANYTHING, true);

  /** That of code of which nothing is known, but that it cannot name the program's fields. */
  public static final Effect UNKNOWN = Effect.synchronizing(Effect.Range.JVM, true);

  private static final Map<String, JdkCall> KNOWN = new ConcurrentHashMap<>();

  public final String type;
  public final String method;
  public final String descriptor;
  public final Nature nature;

  /** What it does, as far as that is known without its receiver. */
  public final Effect effect;

  /** What it does to the arrays and objects that it is given. */
  public final Effect onArguments;

  public final Trait trait;

  /** The operation of the model that it reaches through the JDK's code, or null. */
  public final @Nullable Op reaches;

  /** Whether it is one operation on the state of the whole JVM: on a setting, or on files. */
  public final boolean isOnJvm;

  /** Whether it may go through all that its operands hold, as printing does. */
  public final boolean looksAtElements;

  /** Whether it reads the fields of the program's objects, with none of the program's code. */
  public final boolean readsFields;

  /** What {@link #on} has found, by the name of the class. */
  private final Map<String, Effect> effects = new ConcurrentHashMap<>(2);

  private JdkCall(String type, String method, String descriptor) {
    this.type = type;
    this.method = method;
    this.descriptor = descriptor;
    nature = JdkTypes.of(type, method);
    reaches = reachedOperation();
    isOnJvm = isOnSetting() || isOnFiles();
    effect = findEffect();
    onArguments =
        Effect.plain(
            !MethodNames.onlyReadsArguments(method)
                && !(type.equals("java/lang/reflect/Array") && method.startsWith("get"))
                && !type.equals("java/util/Objects"));
    trait = findTrait();
    readsFields =
        type.equals("java/lang/Object") && method.equals("clone")
            || type.startsWith("java/io/ObjectOutput")
                && (method.equals("writeObject") || method.equals("writeUnshared"));
    looksAtElements =
        readsFields && !method.equals("clone")
            || prints()
            || MethodNames.describes(method)
            || MethodNames.startsWithAny(method, "hash", "deep");
  }

  /** Takes the internal name of the JDK type that has the method or has inherited it. */
  public static JdkCall of(String type, String method, String descriptor) {
    String key = type + '.' + method + descriptor;
    JdkCall call = KNOWN.get(key);
    if (call == null) {
      call = new JdkCall(type, method, descriptor);
      KNOWN.put(key, call);
    }
    return call;
  }

  private Effect findEffect() {
    if (method.endsWith("Fence") && (type.endsWith("/VarHandle") || type.endsWith("/Unsafe"))) {
      return Effect.ordering(
          MethodNames.startsWithAny(method, "release", "store")
              ? Order.RELEASE
              : MethodNames.startsWithAny(method, "acquire", "load") ? Order.ACQUIRE : Order.BOTH);
    }
    // The JDK's code reads the default locale and zone with no hook, in any step.
    if (isOnJvm && method.equals("setDefault")
        || nature.reachesJvm() && JdkTypes.of(type) == Nature.VALUE && !type.endsWith("/Path")) {
      return ANYTHING;
    } else if (isOnJvm) {
      return Effect.synchronizing(
          Effect.Range.JVM,
          !MethodNames.onlyReadsFiles(method)
              || !type.endsWith("/Files") && !isQuery() && !method.equals("exists"));
    } else if (nature.reachesJvm() && !MethodNames.describes(method)
        || !nature.isPure() && opensFile()) {
      return UNKNOWN;
    }
    return nature == Nature.VALUE
        ? Effect.NONE
        : Effect.plain(!isQuery() && !MethodNames.describes(method));
  }

  /**
   * What the call does on a receiver of this class. The method's own code tells if it calls
   * nothing. Otherwise it synchronizes if its class has a lock or a volatile field.
   */
  public Effect on(Class<?> receiver) {
    Class<?> known = JdkTypes.nearest(receiver);
    Effect found = effects.get(known.getName());
    if (found == null) {
      found = findEffectOn(known);
      // The names of hidden classes and arrays have no bound.
      if (!known.isHidden() && !known.isArray()) {
        effects.put(known.getName(), found);
      }
    }
    return found;
  }

  private Effect findEffectOn(Class<?> known) {
    String name = known.getName().replace('.', '/');
    Nature actual = JdkTypes.of(name, method);
    if (effect.range() == Effect.Range.ANYTHING) {
      return effect;
    } else if (actual.isPure()
        || actual == Nature.RUNS_TASKS
        || known.isHidden()
        || known.isArray()
        || JdkTypes.isImmutable(known)) {
      return Effect.NONE;
    }
    JdkFields fields = JdkFields.of(name);
    Effect leaf = fields.effectOfLeaf(method + descriptor);
    boolean onlyReads = leaf != null ? !leaf.writes() : MethodNames.describes(method);
    if (Effect.NONE.equals(leaf) && !Reference.class.isAssignableFrom(known)) {
      return Effect.NONE;
    } else if ((actual.reachesJvm() || effect.reachesBeyondOperands())
        && !MethodNames.describes(method)) {
      return Effect.synchronizing(Effect.Range.JVM, !onlyReads);
    }
    boolean writes = !onlyReads && (leaf != null || !isQuery());
    return (leaf != null ? leaf.synchronizes() : fields.synchronizes())
        ? Effect.synchronizing(Effect.Range.OPERANDS, writes)
        : Effect.plain(writes);
  }

  /** What the call does to an argument of this class. */
  public Effect onArgument(Class<?> argument) {
    Class<?> known = JdkTypes.nearest(argument);
    Nature actual = JdkTypes.of(known.getName().replace('.', '/'));
    if (actual.isPure()
        || actual == Nature.RUNS_TASKS
        || known.isHidden()
        || known.isArray()
        || JdkTypes.isImmutable(known)) {
      return Effect.NONE;
    }
    // Most services that are passed around only name something, as a file or an address does.
    return actual.reachesJvm() && (Closeable.class.isAssignableFrom(known) && !looksAtElements)
        ? UNKNOWN
        : actual.reachesJvm() ? Effect.NONE : onArguments;
  }

  private boolean opensFile() {
    return descriptor.contains("Ljava/io/File;")
        || descriptor.contains("Ljava/nio/file/Path;")
        || method.equals("<init>")
            && descriptor.startsWith("(Ljava/lang/String;")
            && (type.startsWith("java/io/Print") || type.equals("java/util/Formatter"));
  }

  /** What an exception has suppressed counts as a setting, since no run looks inside exceptions. */
  private boolean isOnSetting() {
    return switch (type) {
      case "java/lang/System" -> method.endsWith("Property");
      case "java/lang/Boolean", "java/lang/Integer", "java/lang/Long" ->
          method.equals("get" + type.substring("java/lang/".length()));
      case "java/util/Locale", "java/util/TimeZone" -> method.endsWith("etDefault");
      default -> method.equals("addSuppressed") || method.equals("getSuppressed");
    };
  }

  private boolean isOnFiles() {
    return switch (type) {
      case "java/nio/file/Files" -> true;
      case "java/io/File" ->
          MethodNames.startsWithAny(
                  method,
                  "exists",
                  "isFile",
                  "isDirectory",
                  "list",
                  "length",
                  "mkdir",
                  "createNew",
                  "renameTo")
              || method.equals("delete");
      case "java/nio/channels/FileChannel",
          "java/nio/channels/SeekableByteChannel",
          "java/io/RandomAccessFile" ->
          !method.equals("getChannel") && !method.equals("getFD");
      case "java/nio/channels/FileLock" -> method.equals("release") || method.equals("close");
      case "java/io/FileInputStream",
          "java/io/FileOutputStream",
          "java/io/FileReader",
          "java/io/FileWriter" ->
          method.equals("<init>");
      default -> false;
    };
  }

  private Trait findTrait() {
    if (type.equals("java/nio/file/Files")) {
      return Trait.SEVERAL_SYSTEM_CALLS;
    }
    return switch (method) {
      case "tryOptimisticRead" -> Trait.READS_OPTIMISTICALLY;
      case "take", "poll" -> Trait.TAKES_WORK;
      default -> MethodNames.seesQueue(method) ? Trait.SEES_QUEUE : Trait.NONE;
    };
  }

  /** The trait of a site in the code of this JDK class, which names this field or method. */
  public static Trait traitInside(String type, String subject) {
    if (type.equals(JdkName.POOL_QUEUE.owner())) {
      return subject.equals("getAndSetInt") ? Trait.AFTER_POOL_PUSH : Trait.IN_POOL_QUEUE;
    }
    return type.startsWith("java/util/concurrent/ForkJoinPool") ? Trait.IN_POOL : Trait.NONE;
  }

  private @Nullable Op reachedOperation() {
    if (type.equals("java/util/concurrent/TimeUnit")) {
      return switch (method) {
        case "sleep" -> Op.SLEEP;
        case "timedJoin" -> Op.JOIN;
        case "timedWait" -> Op.WAIT;
        default -> null;
      };
    } else if (type.equals("java/util/concurrent/locks/LockSupport")) {
      return method.startsWith("park") ? Op.PARK : method.equals("unpark") ? Op.UNPARK : null;
    } else if (type.endsWith("management/ThreadMXBean")) {
      return MethodNames.startsWithAny(method, "find", "dump", "getThreadInfo", "getAllThreadIds")
              || method.endsWith("ThreadCount") && method.startsWith("get")
          ? Op.INSPECT
          : null;
    }
    return !JdkTypes.isThread(type)
        ? null
        : switch (method) {
          case "join" -> Op.JOIN;
          case "interrupt" -> Op.INTERRUPT;
          case "interrupted", "isInterrupted" -> Op.CHECK_INTERRUPT;
          case "isAlive", "getState", "getStackTrace" -> Op.INSPECT;
          default -> null;
        };
  }

  /** In doubt a call is a change, which is always safe. */
  public Change change() {
    if (method.equals("hashCode")
        || method.equals("random")
        || method.equals("getChars")
        || type.endsWith("Random")) {
      return Change.ALWAYS;
    }
    boolean isConcurrent = type.startsWith("java/util/concurrent/");
    boolean waits =
        isConcurrent
            && (method.startsWith("await") && !type.endsWith("Barrier")
                || MethodNames.locksOrUnlocks(method));
    // The model sees for itself what monitors and threads change.
    boolean isModelled =
        JdkTypes.isThread(type) && !method.startsWith("set") && !method.equals("<init>")
            || method.equals("nanoTime")
            || method.equals("currentTimeMillis");
    if (waits || isModelled || isInert()) {
      return Change.NONE;
    } else if (!nature.isModelled() && !type.endsWith("Unsafe") && !type.endsWith("VarHandle")
        || type.startsWith("java/io/")) {
      return Change.ALWAYS;
    } else if (isQuery() && !method.equals("toArray")) {
      return Change.NONE;
    }
    boolean attempts =
        MethodNames.startsWithAny(
            method, "compareAndS", "weakCompareAndSet", "tryAcquire", "offer");
    if (attempts && descriptor.endsWith(")Z")
        || method.startsWith("poll") && descriptor.endsWith(")Ljava/lang/Object;")) {
      return Change.IF_RESULT;
    }
    return method.equals("getAndSet") && (descriptor.equals("(Z)Z") || descriptor.equals("(I)I"))
        ? Change.IF_SWAPPED
        : Change.ALWAYS;
  }

  /** Some values change what they point at, or what belongs to the thread, or draw on chance. */
  private boolean isInert() {
    return JdkTypes.of(type).isPure()
        && !MethodNames.startsWithAny(
            type,
            "java/lang/invoke/",
            "java/lang/reflect/",
            "java/nio/file/",
            "java/util/Locale",
            "java/util/UUID")
        && !type.endsWith("ThreadLocal");
  }

  /** Whether it has the JDK's own code read the clock, and hand the time to the caller. */
  public boolean readsClock() {
    return switch (type) {
      case "java/time/Clock", "java/time/InstantSource" ->
          method.equals("millis") || method.equals("instant");
      case "java/util/Date" -> method.equals("<init>") && descriptor.equals("()V");
      case "java/util/GregorianCalendar" -> method.equals("<init>") && !descriptor.startsWith("(I");
      case "java/util/Calendar" -> method.equals("getInstance");
      default -> type.startsWith("java/time/") && method.equals("now");
    };
  }

  /** Whether it returns a collection that holds all its state behind final fields. */
  public boolean returnsImmutable() {
    boolean isOfCollection =
        type.equals("java/util/List")
            || type.equals("java/util/Set")
            || type.equals("java/util/Map");
    return isOfCollection && MethodNames.startsWithAny(method, "of", "copyOf")
        || type.equals("java/util/Collections")
            && MethodNames.startsWithAny(method, "unmodifiable", "empty", "singleton")
        || type.equals("java/util/stream/Stream") && method.equals("toList");
  }

  /** Whether an argument of this type is a collection or a generator that the method uses. */
  public boolean looksInto(String parameter) {
    return !wraps()
        && switch (parameter) {
          case "java/util/Collection",
              "java/util/List",
              "java/util/Set",
              "java/util/Map",
              "java/lang/Iterable",
              "java/util/Random",
              "java/util/random/RandomGenerator",
              "java/security/SecureRandom" ->
              true;
          case "java/lang/Object" ->
              !type.equals("java/util/Objects")
                  && (method.equals("valueOf") || method.startsWith("print"));
          default -> false;
        };
  }

  /** Whether it only puts a wrapper around its argument. */
  public boolean wraps() {
    return MethodNames.startsWithAny(method, "unmodifiable", "synchronized");
  }

  /** Whether it is labelled as a write of the collection that is its argument of this number. */
  public boolean mutatesArgument(int index) {
    return mutates()
        && index == 0
        && (type.equals("java/util/Collections") || method.equals("drainTo"));
  }

  /** Whether it is labelled as a write, if its receiver is a {@link Nature#COLLECTION}. */
  public boolean mutates() {
    return MethodNames.isMutator(method);
  }

  /** Whether it may use shared state even if it leaves its operand alone. */
  public boolean goesPastOperand() {
    return looksAtElements || readsFields;
  }

  /**
   * Whether it reads what an operand of this class holds, which may change although the operand has
   * no state of the JDK's.
   */
  public boolean goesPast(Class<?> operand) {
    return JdkTypes.isJdk(operand)
        ? looksAtElements
            && (operand == Optional.class
                || Collection.class.isAssignableFrom(operand)
                || Map.class.isAssignableFrom(operand))
        : readsFields && !operand.isArray();
  }

  public boolean isQuery() {
    return MethodNames.isQuery(method);
  }

  public boolean prints() {
    return MethodNames.prints(method);
  }

  public boolean sorts() {
    return method.equals("sort") || method.equals("parallelSort");
  }

  /** Whether it may show in which order a map or a set has its keys. */
  public boolean seesOrder() {
    return !MethodNames.ignoresOrder(method);
  }

  /** For a call on an executor: whether it may show how far a worker is in the executor's code. */
  public boolean seesWorkers() {
    return !MethodNames.isOfEveryExecutor(method);
  }

  /**
   * {@code Vector.addAll} counts its change before it locks. That can fail a call that another
   * thread is in the midst of, and no run stops a thread there.
   */
  public boolean writesOutsideMonitorOf(Object receiver) {
    return receiver instanceof Vector
        && method.equals("addAll")
        && descriptor.equals("(Ljava/util/Collection;)Z");
  }
}
