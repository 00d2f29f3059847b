package dev.serialize.internal.jdk;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The table of the JDK's private names, and of the public methods whose code we patch. Each name
 * has one row, or several of which a JDK needs one. {@link Row} says how a row is written.
 */
@SuppressWarnings("ImmutableEnumChecker") // Only the check at the start writes.
public enum JdkName {
  // Threads.
  THREAD_INIT("patched java.lang.Thread#<init>("),
  THREAD_RUN("patched java.lang.Thread#run("),
  THREAD_START("patched java.lang.Thread#start("),
  THREAD_JOIN("patched java.lang.Thread#join("),
  THREAD_INTERRUPT("patched java.lang.Thread#interrupt("),
  BLOCKED_ON("patched java.lang.Thread#blockedOn("),
  THREAD_INTERRUPTED("patched java.lang.Thread#interrupted("),
  THREAD_IS_INTERRUPTED("patched java.lang.Thread#isInterrupted("),
  THREAD_IS_ALIVE("patched java.lang.Thread#isAlive("),
  THREAD_GET_STATE("patched java.lang.Thread#getState("),
  THREAD_STATE("21- patched java.lang.Thread#threadState("),
  THREAD_GET_ID("patched java.lang.Thread#getId("),
  THREAD_ID("21- patched java.lang.Thread#threadId("),
  THREAD_NUMBER(
      "17 patched java.lang.Thread#nextThreadNum(",
      "21- patched java.lang.Thread$ThreadNumbering#next("),
  THREAD_START0("java.lang.Thread#start0()V"),
  THREAD_EXIT("java.lang.Thread#exit()V"),
  THREAD_NAME("java.lang.Thread#name:L"),
  INTERRUPT_FLAG("java.lang.Thread#interrupted:Z"),
  THREAD_HOLDER("21- java.lang.Thread#holder:L"),
  THREAD_STATUS(
      "17 java.lang.Thread#threadStatus:I", "21- java.lang.Thread$FieldHolder#threadStatus:I"),
  STACK_SIZE("17 java.lang.Thread#stackSize:J", "21- java.lang.Thread$FieldHolder#stackSize:J"),
  THREAD_TASK("17 java.lang.Thread#target:L", "21- java.lang.Thread$FieldHolder#task:L"),
  THREAD_CONTAINER("21- java.lang.Thread#container:L"),
  THREAD_LOCALS("java.lang.Thread#threadLocals:L"),
  SCOPED_VALUES("21- java.lang.Thread#scopedValueBindings:L"),
  LAST_RESORT("patched java.lang.ThreadGroup#uncaughtException("),
  SUBGROUPS("java.lang.ThreadGroup#ngroups:I"),
  WEAK_SUBGROUPS("21- java.lang.ThreadGroup#nweaks:I"),
  SERVICE_THREAD("jdk.internal.misc.InnocuousThread"),

  // What the JVM tells of its threads.
  THREAD_STACK("patched java.lang.Thread#getStackTrace("),
  THREAD_BEAN(
      "patched java.management/sun.management.ThreadImpl#get*(",
      "patched java.management/sun.management.ThreadImpl#find*(",
      "patched java.management/sun.management.ThreadImpl#dump*("),
  BEAN_THREADS("static java.management/sun.management.ThreadImpl#getThreads()"),
  BEAN_INFO("static java.management/sun.management.ThreadImpl#getThreadInfo1([JI["),
  BEAN_DUMP("static java.management/sun.management.ThreadImpl#dumpThreads0([JZZI)"),
  BEAN_DEADLOCKS(
      "static java.management/sun.management.ThreadImpl#findDeadlockedThreads0()",
      "static java.management/sun.management.ThreadImpl#findMonitorDeadlockedThreads0()"),
  BEAN_COUNT(
      "used java.management/sun.management.ThreadImpl#getLiveThreadCount",
      "used java.management/sun.management.ThreadImpl#getPeakThreadCount",
      "used java.management/sun.management.ThreadImpl#getTotalThreadCount",
      "used java.management/sun.management.ThreadImpl#getDaemonThreadCount"),
  BEAN_TIME(
      "static java.management/sun.management.ThreadImpl#getThreadTotalCpuTime*(",
      "static java.management/sun.management.ThreadImpl#getThreadUserCpuTime*("),
  NEW_THREAD_INFO(
      "java.management/java.lang.management.ThreadInfo#<init>(Ljava/lang/Thread;ILjava/lang/Object;Ljava/lang/Thread;JJJJ[Ljava/lang/StackTraceElement;[Ljava/lang/Object;[I[Ljava/lang/Object;)V"),
  INFO_ID("java.management/java.lang.management.ThreadInfo#threadId:J"),
  INFO_OWNER_ID("java.management/java.lang.management.ThreadInfo#lockOwnerId:J"),

  // Virtual threads and continuations.
  NEW_VIRTUAL_THREAD("21- patched java.lang.ThreadBuilders#newVirtualThread("),
  HAS_CONTINUATIONS("21- used java.lang.ThreadBuilders#isSupported"),
  BOUND_VIRTUAL_THREAD("21- java.lang.ThreadBuilders$BoundVirtualThread"),
  CARRIER_THREAD("25- used java.util.concurrent.ThreadLocalRandom#currentCarrierThread"),
  SET_CURRENT_THREAD("21- java.lang.Thread#setCurrentThread(Ljava/lang/Thread;)V"),
  NEW_SCOPE("21- jdk.internal.vm.ContinuationScope#<init>(Ljava/lang/String;)V"),
  NEW_CONTINUATION(
      "21- jdk.internal.vm.Continuation#<init>(Ljdk/internal/vm/ContinuationScope;Ljava/lang/Runnable;)V"),
  CONTINUATION_RUN("21- jdk.internal.vm.Continuation#run()V"),
  CONTINUATION_YIELD(
      "21- static jdk.internal.vm.Continuation#yield(Ljdk/internal/vm/ContinuationScope;)Z"),

  // What the bridge is linked against, and the way to all else.
  UNSAFE("jdk.internal.misc.Unsafe#objectFieldOffset(Ljava/lang/Class;Ljava/lang/String;)J"),
  PARK("used java.util.concurrent.locks.LockSupport#park"),
  UNPARK("used java.util.concurrent.locks.LockSupport#unpark"),
  JVM_OPTIONS("static jdk.internal.misc.VM#getRuntimeArguments()[Ljava/lang/String;"),
  INSTANT_CLOCK("used java.time.Clock#getNanoTimeAdjustment"),
  FULL_LOOKUP("static java.lang.invoke.MethodHandles$Lookup#IMPL_LOOKUP:L"),
  NEW_MEMBER(
      "26- java.lang.invoke.MemberName#<init>(Ljava/lang/Class;Ljava/lang/String;Ljava/lang/Class;B)V"),
  MEMBER_TYPE("26- java.lang.invoke.MemberName#type:L"),
  RESOLVE_MEMBER(
      "26- static java.lang.invoke.MethodHandleNatives#resolve(Ljava/lang/invoke/MemberName;Ljava/lang/Class;IZ)Ljava/lang/invoke/MemberName;"),
  STATIC_OFFSET(
      "26- static java.lang.invoke.MethodHandleNatives#staticFieldOffset(Ljava/lang/invoke/MemberName;)J"),

  MANAGEMENT("java.management/java.lang.management.ManagementFactory"),
  MORE_MANAGEMENT("jdk.management/com.sun.management.internal.PlatformMBeanProviderImpl"),
  DIAGNOSTIC_COMMAND(
      "jdk.management/com.sun.management.internal.DiagnosticCommandImpl#executeDiagnosticCommand(Ljava/lang/String;)Ljava/lang/String;"),
  DONT_INLINE("jdk.internal.vm.annotation.DontInline"),
  INTRINSIC("jdk.internal.vm.annotation.IntrinsicCandidate"),

  // Launching.
  LAUNCH("patched sun.launcher.LauncherHelper#checkAndLoadMain("),

  VALIDATE_MAIN("used sun.launcher.LauncherHelper#validateMain*"),
  LAUNCH_SOURCE(
      "17-21 patched jdk.compiler/com.sun.tools.javac.launcher.Main#execute(",
      "25- patched jdk.compiler/com.sun.tools.javac.launcher.SourceLauncher#execute("),

  // Classes, reflection and stacks.
  ADD_CLASS("patched java.lang.ClassLoader#addClass("),
  DEFINE_CLASS("patched java.lang.ClassLoader#defineClass(Ljava/lang/String;[BIILjava/security/"),
  NEW_LOADER("patched java.lang.ClassLoader#<init>("),
  LOAD_CLASS("patched java.lang.ClassLoader#loadClass("),
  LOADING_LOCK("patched java.lang.ClassLoader#getClassLoadingLock("),
  LOADING_LOCKS("java.lang.ClassLoader#parallelLockMap:Ljava/util/concurrent/ConcurrentHashMap;"),
  FIND_LOADED("patched java.lang.ClassLoader#findLoadedClass("),
  LOOKUP_DEFINE("patched java.lang.invoke.MethodHandles$Lookup#defineClass([B)"),
  READ_SERVICES(
      "patched java.util.ServiceLoader$LazyClassPathLookupIterator#parse(Ljava/net/URL;)"),
  ENUM_CONSTANTS("java.lang.Class#enumConstants:["),
  ENUM_DIRECTORY("java.lang.Class#enumConstantDirectory:L"),
  ANNOTATION_DATA("java.lang.Class#annotationData:L"),
  ANNOTATION_TYPE("java.lang.Class#annotationType:L"),
  REFLECTION_DATA("java.lang.Class#reflectionData:L"),
  ANNOTATION_ENUM("patched sun.reflect.annotation.AnnotationParser#parseEnumValue("),
  FIELD_GET("patched java.lang.reflect.Field#get*("),
  FIELD_SET("patched java.lang.reflect.Field#set*("),
  OPEN_PACKAGE("java.lang.Module#implAddOpens(Ljava/lang/String;Ljava/lang/Module;)V"),
  EXPORT_PACKAGE("java.lang.Module#implAddExports(Ljava/lang/String;Ljava/lang/Module;)V"),
  STACK_TRACE("patched java.lang.Throwable#getOurStackTrace("),
  PRINT_TRACE("patched java.lang.Throwable#printStackTrace("),
  STACK_FRAMES("used java.lang.Throwable#of"),
  CONSTANT_POOL("java.lang.Class#getConstantPool()Ljdk/internal/reflect/ConstantPool;"),
  POOL_SIZE("jdk.internal.reflect.ConstantPool#getSize()I"),
  POOL_MEMBER("jdk.internal.reflect.ConstantPool#getMemberRefInfoAt(I)[Ljava/lang/String;"),
  LIVE_WALKER(
      "static java.lang.LiveStackFrame#getStackWalker(Ljava/util/Set;)Ljava/lang/StackWalker;"),
  LIVE_LOCALS("java.lang.LiveStackFrame#getLocals()[Ljava/lang/Object;"),
  LIVE_STACK("java.lang.LiveStackFrame#getStack()[Ljava/lang/Object;"),
  LIVE_PRIMITIVE("java.lang.LiveStackFrame$PrimitiveSlot#longValue()J"),

  // What a VarHandle or a field updater points at. Their kin for other types are alike.
  HANDLE_OFFSET("java.lang.invoke.VarHandleInts$Field{Instance,Static}ReadOnly#fieldOffset:J"),
  HANDLE_BASE("java.lang.invoke.VarHandleInts$FieldStaticReadOnly#base:L"),
  LAZY_HANDLE("25- java.lang.invoke.LazyInitializingVarHandle#target:L"),
  UPDATER_OFFSET(
      "java.util.concurrent.atomic.AtomicIntegerFieldUpdater$AtomicIntegerFieldUpdaterImpl#offset:J"),

  // Locks and queues.
  LOCK("patched java.util.concurrent.locks.ReentrantLock#lock("),
  LOCK_OWNER("java.util.concurrent.locks.AbstractOwnableSynchronizer#exclusiveOwnerThread:L"),
  SYNC_STATE("java.util.concurrent.locks.AbstractQueuedSynchronizer#state:I"),
  LONG_SYNC_STATE("java.util.concurrent.locks.AbstractQueuedLongSynchronizer#state:J"),
  SYNC_TAIL("java.util.concurrent.locks.AbstractQueued{,Long}Synchronizer#tail:L"),
  SYNC_CANCEL("java.util.concurrent.locks.AbstractQueued{,Long}Synchronizer#cancelAcquire("),
  NODE_PREVIOUS("java.util.concurrent.locks.AbstractQueued{,Long}Synchronizer$Node#prev:L"),
  NODE_THREAD("java.util.concurrent.locks.AbstractQueued{,Long}Synchronizer$Node#waiter:L"),
  NODE_STATUS("java.util.concurrent.locks.AbstractQueued{,Long}Synchronizer$Node#status:I"),
  NEXT_WAITER(
      "java.util.concurrent.locks.AbstractQueued{,Long}Synchronizer$ConditionNode#nextWaiter:L"),
  FIRST_WAITER(
      "java.util.concurrent.locks.AbstractQueued{,Long}Synchronizer$ConditionObject#firstWaiter:L"),
  QUEUE_ITEMS("java.util.concurrent.ArrayBlockingQueue#items:["),
  QUEUE_COUNT("java.util.concurrent.{ArrayBlockingQueue,LinkedBlockingDeque}#count:I"),
  QUEUE_CAPACITY("java.util.concurrent.LinkedBlocking{Queue,Deque}#capacity:I"),

  // How a view or a wrapper leads to its object. Each stands for all fields of its name.
  OUTER("java.util.concurrent.locks.AbstractQueuedSynchronizer$ConditionObject#this$0:L"),
  LOCK_SYNC("java.util.concurrent.{locks.ReentrantLock,Semaphore,CountDownLatch}#sync:L"),
  SUBLIST_ROOT("java.util.ArrayList$SubList#root:L"),
  SET_MAP("java.util.HashSet#map:L"),
  WRAPPED_MAP("java.util.Collections$SynchronizedMap#m:L"),
  SET_LIST("java.util.concurrent.CopyOnWriteArraySet#al:L"),
  WRAPPED_COLLECTION("java.util.Collections$SynchronizedCollection#c:L"),
  WRAPPED_QUEUE("java.util.Collections$AsLIFOQueue#q:L"),
  MUTEX("java.util.Collections$Synchronized{Collection,Map}#mutex:L"),
  PIPE_SINK("java.io.Piped{OutputStream,Writer}#sink:L"),

  // Classes that the tables of types name.
  OBJECT_HANDLES("java.io.ObjectOutputStream$HandleTable"),
  SORTERS("java.util.{DualPivotQuicksort,TimSort,ComparableTimSort}"),
  STABLE_VALUE("25 jdk.internal.lang.stable.StableValueImpl"),

  // Classes that run tasks.
  POOL_QUEUE("java.util.concurrent.ForkJoinPool$WorkQueue"),
  THREAD_PER_TASK("21- java.util.concurrent.ThreadPerTaskExecutor"),
  THREAD_FLOCK("21- jdk.internal.misc.ThreadFlock"),
  DELAY_SCHEDULER("25- java.util.concurrent.DelayScheduler"),
  JOINERS("25- java.util.concurrent.Joiners"),

  // Static state that each run needs afresh.
  POOL_NUMBER("static java.util.concurrent.Executors$DefaultThreadFactory#poolNumber:L"),
  TIMER_NUMBER("static java.util.Timer#nextSerialNumber:L"),
  PROBES("static java.util.concurrent.ThreadLocalRandom#probeGenerator:L"),
  LOCAL_SEEDS("static java.util.concurrent.ThreadLocalRandom#seeder:L"),
  RANDOM_SEEDS("static java.util.Random#seedUniquifier:L"),
  GENERATOR_SEEDS("static java.util.SplittableRandom#defaultGen:L"),
  LOG_SEQUENCE("static java.logging/java.util.logging.LogRecord#globalSequenceNumber:L"),
  COMMON_POOL("static java.util.concurrent.ForkJoinPool#common:L"),
  NEW_COMMON_POOL("java.util.concurrent.ForkJoinPool#<init>(B)V"),
  COMMON_PARALLELISM("17 static java.util.concurrent.ForkJoinPool#COMMON_PARALLELISM:I"),
  POOL_IDS("static java.util.concurrent.ForkJoinPool#poolIds:I"),
  LEAF_TARGET("static java.util.stream.AbstractTask#LEAF_TARGET:I"),
  ASYNC_POOL("static java.util.concurrent.CompletableFuture#ASYNC_POOL:L"),
  USE_COMMON_POOL("17-21 static java.util.concurrent.CompletableFuture#USE_COMMON_POOL:Z"),
  FILE_POOL(
      "static sun.nio.ch.SimpleAsynchronousFileChannelImpl$DefaultExecutorHolder#defaultExecutor:L"),
  KEPT_ALIVE("static sun.net.www.http.HttpClient#kac:L"),
  HTTP_CLIENT_NUMBER("static java.net.http/jdk.internal.net.http.HttpClientImpl#CLIENT_IDS:L"),
  DELAYER("17-21 static java.util.concurrent.CompletableFuture$Delayer#delayer:L"),
  SET_SALT("static java.util.ImmutableCollections#SALT32L:J"),
  SET_REVERSE("static java.util.ImmutableCollections#REVERSE:Z"),
  DEFAULT_ZONE("static java.util.TimeZone#defaultTimeZone:L"),
  URL_FACTORY("static java.net.URL#factory:L"),
  URL_HANDLERS("static java.net.URL#handlers:L"),
  DRIVERS("static java.sql/java.sql.DriverManager#registeredDrivers:L"),
  DRIVERS_LOADED("static java.sql/java.sql.DriverManager#driversInitialized:Z"),
  SECURE_BYTES("patched java.security.SecureRandom#nextBytes("),
  NEW_REFERENCE("patched java.lang.ref.{Weak,Soft}Reference#<init>("),
  REGISTER_CLEANER("patched java.lang.ref.Cleaner#register("),
  NEW_POOL_WRAPPER("patched java.util.concurrent.Executors$DelegatedExecutorService#<init>("),
  REFERENT("java.lang.ref.Reference#referent:L"),
  WEAK_TABLE("java.util.WeakHashMap#table:["),
  WEAK_NEXT("java.util.WeakHashMap$Entry#next:L"),
  AWAIT_REFERENCES("static java.lang.ref.Reference#waitForReferenceProcessing()Z"),

  // Methods that call the program while they hold a monitor which the model does not know.
  CALLS_BACK(
      "patched java.io.ByteArrayOutputStream#writeTo(",
      "patched java.io.ByteArrayInputStream#transferTo(",
      "patched java.lang.Throwable#initCause(",
      "patched java.lang.Throwable#writeObject(",
      "patched java.net.URL#hashCode(",
      "patched java.net.URLClassLoader#findClass(",
      "patched java.security.SecureRandom#setSeed(",
      "patched java.security.SecureRandom#generateSeed(",
      "patched java.security.SecureRandom#reseed("),

  // Input and output.
  STREAM_CLOSED("java.io.PrintStream#closing:Z"),
  STREAM_READ("patched java.io.FileInputStream#read("),
  STREAM_PATH("java.io.FileInputStream#path:L"),
  STREAM_DESCRIPTOR("java.io.FileInputStream#fd:L"),
  DESCRIPTOR_NUMBER("java.io.FileDescriptor#fd:I"),
  OPEN_FILE("patched java.io.{FileInputStream,FileOutputStream,RandomAccessFile}#open("),
  OPEN_CHANNEL(
      "patched sun.nio.ch.{FileChannel,SocketChannel,ServerSocketChannel,DatagramChannel,Selector,NioSocket}Impl#<init>(",
      "unix patched sun.nio.ch.{Source,Sink}ChannelImpl#<init>("),
  NEW_RESET("sun.net.ConnectionResetException#<init>(Ljava/lang/String;)V"),
  NEW_UNIX_ERROR("unix sun.nio.fs.UnixException#<init>(I)V"),
  CLOSE_SOCKET("sun.nio.ch.NioSocketImpl#close()V"),
  FILE_PATH("java.io.{FileOutputStream,RandomAccessFile}#path:Ljava/lang/String;"),
  CHANNEL_PATH("sun.nio.ch.FileChannelImpl#path:Ljava/lang/String;"),
  FILE_WRITABLE("java.io.RandomAccessFile#rw:Z"),
  CHANNEL_WRITABLE("sun.nio.ch.FileChannelImpl#writable:Z"),
  READ_FILE("patched java.io.RandomAccessFile#read(", "patched sun.nio.ch.FileChannelImpl#read("),
  WRITE_FILE(
      "patched java.io.{FileOutputStream,RandomAccessFile}#write*(",
      "patched sun.nio.ch.FileChannelImpl#write(",
      "patched sun.nio.ch.FileChannelImpl#truncate(",
      "patched sun.nio.ch.FileChannelImpl#transferFrom("),
  MAKE_FILE(
      "patched java.io.File#create*(",
      "patched java.io.File#mkdir(",
      "patched java.nio.file.Files#createDirectory(",
      "patched java.nio.file.Files#copy("),
  CHANGE_FOLDER(
      "unix patched sun.nio.fs.UnixNativeDispatcher#open(",
      "unix patched sun.nio.fs.UnixNativeDispatcher#unlink(",
      "unix patched sun.nio.fs.UnixNativeDispatcher#mkdir(",
      "unix patched sun.nio.fs.UnixNativeDispatcher#rmdir("),
  FILE_MODIFIED("patched java.io.File#lastModified("),
  FILE_ATTRIBUTES("unix patched sun.nio.fs.UnixFileAttributes#get*("),
  MODIFIED_SECONDS("unix sun.nio.fs.UnixFileAttributes#st_mtime_sec:J"),
  START_PROCESS("patched java.lang.ProcessBuilder#start("),
  PROCESS_EXITED("unix patched java.lang.ProcessImpl$ProcessPipeInputStream#processExited("),
  SOCKET_DESCRIPTOR("java.net.SocketImpl#fd:Ljava/io/FileDescriptor;"),
  POLL("static sun.nio.ch.Net#poll(Ljava/io/FileDescriptor;IJ)I"),
  SET_BLOCKING("static sun.nio.ch.IOUtil#configureBlocking(Ljava/io/FileDescriptor;Z)V");

  /** The releases that the table has been compared with, and that its rows speak of. */
  static final int[] RELEASES = {17, 21, 25, 26, 27};

  /** Begins the names of the classes of memory segments. */
  public static final String SEGMENTS = "jdk.internal.foreign.";

  /** For each of those, the lowest bit of the identity hash in an object's header. */
  static final int[] HASH_SHIFTS = {8, 8, 11, 11, 11};

  final Row[] rows;

  /** The row that this JDK has, once {@link JdkCheck} has looked. */
  @Nullable Row found;

  JdkName(String... rows) {
    this.rows = new Row[rows.length];
    for (int i = 0; i < rows.length; i++) {
      this.rows[i] = new Row(rows[i]);
    }
  }

  /** Whether this JDK has it. */
  public boolean isPresent() {
    return found != null;
  }

  /** The internal name of its class, or of the first of several. */
  public String owner() {
    return row().owners.get(0);
  }

  /** The name of the field or method. */
  public String member() {
    return row().member;
  }

  /** Whether the object is of exactly that class. */
  public boolean isClassOf(Object object) {
    return object.getClass().getName().equals(row().className);
  }

  /** Whether it names this member of this class, which goes by its internal name. */
  public boolean is(String owner, String member) {
    for (Row row : rows) {
      if (row.owners.contains(owner) && row.names(member)) {
        return true;
      }
    }
    return false;
  }

  /** Whether it names a member of this name, in whatever class. */
  public boolean is(String member) {
    for (Row row : rows) {
      if (row.names(member)) {
        return true;
      }
    }
    return false;
  }

  /** By the internal name of their class, the methods whose code is patched. */
  public static Map<String, List<JdkName>> patched() {
    Map<String, List<JdkName>> patched = new HashMap<>();
    for (JdkName name : values()) {
      for (Row row : name.rows) {
        for (String owner : row.isPatched ? row.owners : List.<String>of()) {
          patched.putIfAbsent(owner, new ArrayList<>());
          requireNonNull(patched.get(owner)).add(name);
        }
      }
    }
    return patched;
  }

  Row row() {
    return found != null ? found : rows[0];
  }
}
