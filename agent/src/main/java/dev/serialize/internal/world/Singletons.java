package dev.serialize.internal.world;

import dev.serialize.internal.bridge.Internals;
import dev.serialize.internal.bridge.ValueHooks;
import dev.serialize.internal.jdk.JdkAccess;
import dev.serialize.internal.jdk.JdkName;
import dev.serialize.internal.model.Rng;
import dev.serialize.internal.rewrite.Singleton;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodType;
import java.util.concurrent.Executors;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One run's own values of the JDK's static fields, each made when it is first read. */
public final class Singletons {

  private static final Singleton[] ALL = Singleton.values();
  private static final long STREAM = 100;
  private static final String POOL = "java.util.concurrent.ForkJoinPool";

  private static final class CommonPool {
    static final MethodHandle CREATE = JdkAccess.method(JdkName.NEW_COMMON_POOL);
    static final long POOL_IDS = JdkAccess.offset(JdkName.POOL_IDS);
  }

  private final @Nullable Object[] values = new Object[ALL.length];
  private final long seed;
  private final boolean isNetworkModelled;

  public Singletons(long seed, boolean isNetworkModelled) {
    this.isNetworkModelled = isNetworkModelled;
    this.seed = seed;
  }

  /** Whether the run has seeded one of the JDK's generators. */
  public boolean hasDrawn() {
    return Stream.of(Singleton.RANDOM_SEEDS, Singleton.LOCAL_SEEDS, Singleton.GENERATOR_SEEDS)
        .anyMatch(each -> values[each.ordinal()] != null);
  }

  public Object get(int slot, Object real) {
    Object value = values[slot];
    if (value == null) {
      value = create(ALL[slot], real);
      values[slot] = value;
    }
    return value;
  }

  /** The pools' names count from 1 in each run. The counter is changed in place, not read. */
  public static void resetPoolNumbers() {
    Internals.putInt(ForkJoinPool.class, CommonPool.POOL_IDS, 0);
  }

  private Object create(Singleton singleton, Object real) {
    return switch (singleton) {
      case POOL_NUMBER -> new AtomicInteger(1);
      case TIMER_NUMBER, PROBES -> new AtomicInteger();
      case LOG_SEQUENCE, HTTP_CLIENT_NUMBER -> new AtomicLong();
      case KEPT_ALIVE -> isNetworkModelled ? another(real) : real;
      case RANDOM_SEEDS, LOCAL_SEEDS, GENERATOR_SEEDS ->
          new AtomicLong(Rng.mix(seed, STREAM + singleton.name().hashCode()) | 1);
      case COMMON_POOL -> commonPool();
      case COMMON_PARALLELISM -> parallelism();
      case LEAF_TARGET -> 4 * parallelism();
      case USE_COMMON_POOL -> parallelism() > 1 ? 1 : 0;
      case ASYNC_POOL -> asyncPool(real);
      case FILE_POOL ->
          Executors.newCachedThreadPool(task -> new JdkWorker(task, "AsynchronousFileChannel"));
      case DELAYER -> delayer((ScheduledThreadPoolExecutor) real);
    };
  }

  private Object asyncPool(Object real) {
    if (parallelism() > 1 || !JdkName.USE_COMMON_POOL.isPresent()) {
      return get(Singleton.COMMON_POOL.ordinal(), real);
    }
    return (java.util.concurrent.Executor) task -> new Thread(task).start();
  }

  private static Object another(Object real) {
    try {
      return JdkAccess.lookup()
          .findConstructor(real.getClass(), MethodType.methodType(void.class))
          .invoke();
    } catch (Throwable e) {
      throw Internals.rethrow(e);
    }
  }

  private static int parallelism() {
    return Math.max(1, Integer.getInteger(POOL + ".common.parallelism", ValueHooks.cpus - 1));
  }

  private static ForkJoinPool commonPool() {
    try {
      return (ForkJoinPool) CommonPool.CREATE.invokeExact((byte) 0);
    } catch (Throwable e) {
      throw Internals.rethrow(e);
    }
  }

  private static ScheduledThreadPoolExecutor delayer(ScheduledThreadPoolExecutor real) {
    ScheduledThreadPoolExecutor delayer =
        new ScheduledThreadPoolExecutor(1, real.getThreadFactory());
    delayer.setRemoveOnCancelPolicy(true);
    return delayer;
  }
}
