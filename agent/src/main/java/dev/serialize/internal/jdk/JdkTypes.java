package dev.serialize.internal.jdk;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The one table of the JDK's types. A type that it leaves out is a {@link Nature#SERVICE}, whose
 * calls conflict with all others of their kind. So a row can save time, and none is needed for a
 * right verdict.
 *
 * <p>A row names a class with its nested classes, a package (ending in a slash), all names that
 * begin alike (ending in a star), or a method (after a hash sign). The longest row that fits
 * counts. All names are internal ones. The rewriter asks while classes load, so nothing here may
 * link a lambda.
 */
public final class JdkTypes {
  /** The descriptor of the field from which a concurrent collection takes its lock. */
  public static final String LOCK = "Ljava/util/concurrent/locks/ReentrantLock;";

  private static final Map<String, Nature> ROWS = new HashMap<>();
  private static final List<String> FAMILIES = new ArrayList<>();
  private static final Map<String, Nature> KNOWN = new ConcurrentHashMap<>();

  static {
    add(
        Nature.VALUE,
        "java/lang/",
        "Boolean Byte Character Class Double Enum Float Integer Long Math Module Package "
            + "Record Short StackTraceElement StrictMath String Thread$State annotation/ "
            + "constant/ reflect/");
    // Each thread has its own value of these.
    add(
        Nature.VALUE,
        "java/",
        "lang/InheritableThreadLocal lang/ScopedValue lang/ThreadLocal "
            + "util/concurrent/ThreadLocalRandom");
    add(Nature.VALUE, "java/lang/invoke/", "MethodHandle MethodHandles MethodType VarHandle");
    add(
        Nature.VALUE,
        "java/",
        "math/ net/URI nio/ByteOrder nio/charset/Charset nio/file/Path nio/file/Paths "
            + "security/AccessController time/");
    add(
        Nature.VALUE,
        "java/util/",
        "Comparator Locale Objects Optional* UUID concurrent/TimeUnit "
            + "concurrent/locks/LockSupport regex/Pattern");
    add(
        Nature.VALUE,
        "java/io/File#",
        "<init> getAbsoluteFile getAbsolutePath getName getParent getParentFile getPath "
            + "isAbsolute toPath");
    add(Nature.VALUE, "java/lang/Object#", "<init> clone finalize getClass");
    add(Nature.VALUE, "java/lang/Runtime#", "availableProcessors getRuntime version");
    add(
        Nature.VALUE,
        "java/lang/System#",
        "arraycopy getSecurityManager getenv identityHashCode lineSeparator");
    add(
        Nature.VALUE,
        "java/lang/Thread#",
        "<init> currentThread getId getThreadGroup holdsLock isVirtual run start threadId");
    add(
        Nature.CALLBACK,
        "java/",
        "lang/Comparable lang/Object lang/Runnable util/concurrent/Callable " + "util/function/");
    // These go on into the element.
    add(Nature.LOCAL_CLOSED, "java/util/Optional#", "equals hashCode toString");
    add(Nature.RUNS_TASKS, "java/util/", "Timer*");
    add(
        Nature.RUNS_TASKS,
        "java/util/concurrent/",
        "AbstractExecutorService CompletableFuture CountedCompleter "
            + "ExecutorCompletionService Executors$* ForkJoin* FutureTask Recursive* "
            + "ScheduledThreadPoolExecutor StructuredTaskScope* SubmissionPublisher "
            + "ThreadPoolExecutor");
    for (JdkName name :
        List.of(
            JdkName.DELAY_SCHEDULER,
            JdkName.JOINERS,
            JdkName.THREAD_PER_TASK,
            JdkName.THREAD_FLOCK)) {
      add(Nature.RUNS_TASKS, "", name.owner());
    }
    // A schedule file counts the calls on the next two kinds, so no type may join or leave them.
    add(
        Nature.THREAD_SAFE,
        "java/",
        "lang/StringBuffer util/Hashtable util/Observable util/Random util/Vector "
            + "util/concurrent/");
    add(
        Nature.THREAD_SAFE,
        "java/io/",
        "BufferedInputStream BufferedOutputStream BufferedReader BufferedWriter "
            + "ByteArrayOutputStream Piped* PrintStream PrintWriter StringWriter");
    add(
        Nature.COLLECTION,
        "java/",
        "lang/StringBuilder security/MessageDigest text/DecimalFormat " + "text/SimpleDateFormat");
    add(
        Nature.COLLECTION,
        "java/util/",
        "ArrayDeque ArrayList BitSet Calendar EnumMap EnumSet HashMap HashSet "
            + "IdentityHashMap LinkedHashMap LinkedList PriorityQueue StringJoiner TreeMap "
            + "TreeSet WeakHashMap regex/Matcher");
    add(
        Nature.SUPERTYPE,
        "java/",
        "io/ lang/Appendable lang/CharSequence lang/Iterable lang/Number "
            + "security/SecureRandom text/ util/");
    add(
        Nature.LOCAL,
        "java/",
        "io/Serializable lang/AbstractStringBuilder nio/ time/format/DateTimeFormatterBuilder "
            + "util/Map$Entry util/regex/ "
            + "util/zip/");
    add(
        Nature.LOCAL,
        "",
        "javax/crypto/ jdk/internal/random/ jdk/random/ sun/nio/cs/ sun/text/ "
            + "sun/util/calendar/");
    add(
        Nature.LOCAL_CLOSED,
        "java/lang/",
        "Thread ThreadBuilders Throwable ref/PhantomReference ref/Reference "
            + "ref/SoftReference ref/WeakReference");
    add(Nature.LOCAL_CLOSED, "", "java/io/ObjectStream* java/util/stream/ sun/util/locale/");
    // It files the JDK's lasting descriptors by their identity hashes.
    add(Nature.LOCAL_CLOSED, "", JdkName.OBJECT_HANDLES.owner());
    add(Nature.SERVICE, "java/", "io/Console io/ObjectInputFilter$Config util/zip/ZipFile");
    add(
        Nature.MACHINERY,
        "java/",
        "io/File* lang/ net/ nio/channels/ nio/file/ rmi/ util/ServiceLoader util/jar/ "
            + "util/logging/ util/prefs/");
    add(
        Nature.MACHINERY,
        "jdk/",
        "internal/foreign/ internal/loader/ internal/logger/ internal/misc/ "
            + "internal/module/ internal/net/ internal/ref* proxy*");
    add(Nature.MACHINERY, "sun/", "management/ misc/ net/ nio/ch/ nio/fs/ reflect/ security/jca/");
    add(Nature.MACHINERY, "", "com/sun/jmx/ javax/management/");
    add(
        Nature.MACHINERY,
        "java/lang/",
        "Thread#getDefaultUncaughtExceptionHandler "
            + "Thread#setDefaultUncaughtExceptionHandler invoke/MethodHandle#invoke* "
            + "ref/Reference#enqueue ref/PhantomReference#enqueue ref/SoftReference#enqueue "
            + "ref/WeakReference#enqueue reflect/Constructor#newInstance reflect/Method#invoke");
    add(Nature.MACHINERY, "java/nio/file/Path#", "register toRealPath");
  }

  private JdkTypes() {}

  private static void add(Nature nature, String prefix, String names) {
    for (String name : names.split(" ", -1)) {
      ROWS.put(prefix + name, nature);
      if (name.endsWith("*")) {
        FAMILIES.add(prefix + name);
      }
    }
  }

  public static Nature of(String type) {
    Nature nature = KNOWN.get(type);
    if (nature == null) {
      nature = find(type);
      KNOWN.put(type, nature);
    }
    return nature;
  }

  /** That of the method if it has a row, and otherwise that of its type. */
  public static Nature of(String type, String method) {
    String row = rowOf((isThread(type) ? "java/lang/Thread" : type) + '#' + method);
    return row.indexOf('#') >= 0 ? requireNonNull(ROWS.get(row)) : of(type);
  }

  private static Nature find(String type) {
    Nature nature = ROWS.getOrDefault(rowOf(type), Nature.SERVICE);
    if (type.startsWith("java/util/stream/") && type.endsWith("Task")) {
      return Nature.RUNS_TASKS;
    }
    boolean isThrown = type.endsWith("Exception") || type.endsWith("Error");
    return isThrown && !nature.isPure() && nature != Nature.RUNS_TASKS
        ? Nature.LOCAL_CLOSED
        : nature;
  }

  /** The longest row that fits, or the empty string. */
  static String rowOf(String name) {
    String row = name;
    while (!row.isEmpty() && !ROWS.containsKey(row)) {
      int nested = Math.max(row.lastIndexOf('$'), row.lastIndexOf('#'));
      row = row.substring(0, nested >= 0 ? nested : row.lastIndexOf('/', row.length() - 2) + 1);
    }
    for (String family : FAMILIES) {
      if (family.length() > row.length() && name.regionMatches(0, family, 0, family.length() - 1)) {
        row = family;
      }
    }
    return row;
  }

  public static boolean runsTasks(String type) {
    return of(type) == Nature.RUNS_TASKS;
  }

  public static boolean isThread(String type) {
    return type.endsWith("Thread") && !type.endsWith("NativeThread");
  }

  /** Whether a class that locks is a collection or a buffer, rather than a stream or a service. */
  public static boolean isSynchronizedCollection(String type) {
    return type.equals("java/lang/StringBuffer")
        || type.startsWith("java/util/") && type.lastIndexOf('/') == "java/util".length();
  }

  /** Whether a field of this type can be published through a race with no harm. */
  public static boolean isImmutable(String type) {
    return of(type) == Nature.VALUE
        && !type.endsWith("ThreadLocal")
        && !type.startsWith("java/lang/reflect/");
  }

  /** Whether objects of this class never change, which is also so for some collections. */
  public static boolean isImmutable(Class<?> type) {
    String name = type.getName().replace('.', '/');
    return Enum.class.isAssignableFrom(type)
        || of(name) == Nature.VALUE
        || (Collection.class.isAssignableFrom(type) || Map.class.isAssignableFrom(type))
            && (name.startsWith(JdkName.SET_SALT.owner()) && !JdkFields.of(name).synchronizes()
                || name.startsWith("java/util/Collections$Empty")
                || name.startsWith("java/util/Collections$Singleton"));
  }

  public static boolean isJdk(Module module, @Nullable ClassLoader loader) {
    String name = module.getName();
    return name != null
        && (loader == null
            || module.getLayer() == ModuleLayer.boot()
                && (name.startsWith("java.") || name.startsWith("jdk.")));
  }

  public static boolean isJdk(Class<?> type) {
    return isJdk(type.getModule(), type.getClassLoader());
  }

  /** The class itself if it is the JDK's, and otherwise the nearest such superclass. */
  public static Class<?> nearest(Class<?> type) {
    return isJdk(type) || type.getSuperclass() == null ? type : nearest(type.getSuperclass());
  }

  /** Opens a class file of the JDK. Returns null if there is none. */
  public static @Nullable InputStream classFile(String file, ClassLoader otherwise)
      throws IOException {
    // Asking the module first is much quicker than going through the loaders.
    InputStream in = Object.class.getModule().getResourceAsStream(file);
    return in != null ? in : otherwise.getResourceAsStream(file);
  }
}
