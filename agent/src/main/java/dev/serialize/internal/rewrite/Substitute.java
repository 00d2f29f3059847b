package dev.serialize.internal.rewrite;

import dev.serialize.internal.bridge.GroupHooks;
import dev.serialize.internal.bridge.LinkHooks;
import dev.serialize.internal.bridge.MonitorHooks;
import dev.serialize.internal.bridge.ThreadHooks;
import dev.serialize.internal.bridge.ValueHooks;
import dev.serialize.internal.bridge.WorldHooks;
import dev.serialize.internal.jdk.JdkTypes;
import dev.serialize.internal.model.Op;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A hook that stands in for a JDK method, because that is native or the JVM's own. It takes the
 * same arguments, after the receiver if there is one.
 *
 * @param op the operation that makes the call a switch point, or null
 * @param inJdk whether the JDK's own calls are replaced too
 */
public record Substitute(
    Class<?> hooks, String name, String descriptor, @Nullable Op op, boolean inJdk) {

  private static final Map<String, Substitute> TABLE = new HashMap<>();

  static {
    String object = Code.OBJECT;
    for (String parameters : new String[] {"", "J", "JI"}) {
      instance(object, "wait(" + parameters + ")V", MonitorHooks.class, "waitFor", Op.WAIT, true);
    }
    instance(object, "notify()V", MonitorHooks.class, "notifyOne", Op.NOTIFY, true);
    instance(object, "notifyAll()V", MonitorHooks.class, "notifyEvery", Op.NOTIFY, true);

    String thread = Code.THREAD;
    for (String parameters : new String[] {"J", "JI", "Ljava/time/Duration;"}) {
      plain(thread, "sleep(" + parameters + ")V", ThreadHooks.class, "sleep", Op.SLEEP, true);
    }
    plain(thread, "yield()V", ThreadHooks.class, "giveWay", Op.YIELD, true);
    plain(thread, "onSpinWait()V", ThreadHooks.class, "onSpinWait", Op.YIELD, true);
    plain(thread, "holdsLock(" + Code.REF + ")Z", MonitorHooks.class, "holdsLock", null, true);
    plain(
        "java/lang/ClassLoader",
        "getSystemClassLoader()Ljava/lang/ClassLoader;",
        LinkHooks.class,
        "systemLoader",
        null,
        false);
    String enumerate = "enumerate([Ljava/lang/Thread;)I";
    plain(thread, "activeCount()I", GroupHooks.class, "activeCount", Op.INSPECT, false);
    plain(thread, enumerate, GroupHooks.class, "enumerate", Op.INSPECT, false);
    plain(
        thread,
        "getAllStackTraces()Ljava/util/Map;",
        GroupHooks.class,
        "getAllStackTraces",
        Op.INSPECT,
        false);
    for (String method :
        new String[] {
          "activeCount()I", enumerate, "enumerate([Ljava/lang/Thread;Z)I", "interrupt()V"
        }) {
      String name = method.substring(0, method.indexOf('('));
      instance("java/lang/ThreadGroup", method, GroupHooks.class, name, Op.INSPECT, false);
    }
    for (String method :
        new String[] {
          "await()V",
          "await(JLjava/util/concurrent/TimeUnit;)Z",
          "awaitNanos(J)J",
          "awaitUntil(Ljava/util/Date;)Z"
        }) {
      String name = method.substring(0, method.indexOf('('));
      instance(
          "java/util/concurrent/locks/Condition", method, ThreadHooks.class, name, null, false);
    }
    for (String unsafe : new String[] {"jdk/internal/misc/Unsafe", "sun/misc/Unsafe"}) {
      put(unsafe, "park(ZJ)V", Code.REF, ThreadHooks.class, "park", Op.PARK, true);
      put(
          unsafe,
          "unpark(" + Code.REF + ")V",
          Code.REF,
          ThreadHooks.class,
          "unpark",
          Op.UNPARK,
          true);
    }

    String system = "java/lang/System";
    String runtime = "java/lang/Runtime";
    plain(system, "nanoTime()J", ValueHooks.class, "nanoTime", Op.TIME, true);
    plain(system, "currentTimeMillis()J", ValueHooks.class, "currentTimeMillis", Op.TIME, true);
    plain(
        "jdk/internal/misc/VM",
        "getNanoTimeAdjustment(J)J",
        ValueHooks.class,
        "getNanoTimeAdjustment",
        null,
        true);
    plain(
        system,
        "identityHashCode(" + Code.REF + ")I",
        ValueHooks.class,
        "identityHashCode",
        null,
        true);
    instance(
        runtime, "availableProcessors()I", ValueHooks.class, "availableProcessors", null, true);
    plain("java/lang/Math", "random()D", ValueHooks.class, "random", null, false);
    plain("java/lang/StrictMath", "random()D", ValueHooks.class, "random", null, false);
    plain(
        "java/util/UUID",
        "randomUUID()Ljava/util/UUID;",
        ValueHooks.class,
        "randomUUID",
        null,
        false);
    plain(
        "java/util/Collections",
        "shuffle(Ljava/util/List;)V",
        ValueHooks.class,
        "shuffle",
        null,
        false);
    for (String name : new String[] {"getMethods", "getDeclaredMethods"}) {
      instance(
          "java/lang/Class",
          name + "()[Ljava/lang/reflect/Method;",
          ValueHooks.class,
          name,
          null,
          false);
    }
    String invoke = "Ljava/lang/invoke/";
    String type = invoke + "MethodType;";
    plain(
        "java/lang/invoke/LambdaMetafactory",
        "metafactory("
            + invoke
            + "MethodHandles$Lookup;Ljava/lang/String;"
            + type
            + type
            + invoke
            + "MethodHandle;"
            + type
            + ")"
            + invoke
            + "CallSite;",
        LinkHooks.class,
        "metafactory",
        null,
        false);
    plain(system, "gc()V", ValueHooks.class, "gc", null, false);
    instance(runtime, "gc()V", ValueHooks.class, "gc", null, false);
    for (String parameters : new String[] {"", "J"}) {
      instance(
          "java/lang/ref/ReferenceQueue",
          "remove(" + parameters + ")Ljava/lang/ref/Reference;",
          ValueHooks.class,
          "remove",
          Op.WAIT,
          false);
    }

    instance("java/io/File", "deleteOnExit()V", WorldHooks.class, "deleteOnExit", null, false);
    instance(
        "java/nio/file/FileSystem",
        "newWatchService()Ljava/nio/file/WatchService;",
        WorldHooks.class,
        "newWatchService",
        null,
        false);
    plain(system, "exit(I)V", WorldHooks.class, "exit", Op.HALT, false);
    instance(runtime, "exit(I)V", WorldHooks.class, "exit", Op.HALT, false);
    instance(runtime, "halt(I)V", WorldHooks.class, "halt", Op.HALT, false);
    instance(
        runtime,
        "addShutdownHook(Ljava/lang/Thread;)V",
        WorldHooks.class,
        "addShutdownHook",
        null,
        false);
    instance(
        runtime,
        "removeShutdownHook(Ljava/lang/Thread;)Z",
        WorldHooks.class,
        "removeShutdownHook",
        null,
        false);
  }

  /** Takes the JDK class that the method is, or is inherited from, by its internal name. */
  public static @Nullable Substitute of(String owner, String method, String descriptor) {
    boolean ofEveryObject = method.equals("wait") || method.startsWith("notify");
    String declarer = ofEveryObject ? Code.OBJECT : JdkTypes.isThread(owner) ? Code.THREAD : owner;
    return TABLE.get(declarer + '.' + method + descriptor);
  }

  private static void plain(
      String owner, String method, Class<?> hooks, String name, @Nullable Op op, boolean inJdk) {
    put(owner, method, "", hooks, name, op, inJdk);
  }

  private static void instance(
      String owner, String method, Class<?> hooks, String name, @Nullable Op op, boolean inJdk) {
    put(owner, method, "L" + owner + ";", hooks, name, op, inJdk);
  }

  private static void put(
      String owner,
      String method,
      String receiver,
      Class<?> hooks,
      String name,
      @Nullable Op op,
      boolean inJdk) {
    String descriptor = "(" + receiver + method.substring(method.indexOf('(') + 1);
    TABLE.put(owner + '.' + method, new Substitute(hooks, name, descriptor, op, inJdk));
  }

  Code call() {
    return new Code().hook(hooks, name, descriptor);
  }
}
