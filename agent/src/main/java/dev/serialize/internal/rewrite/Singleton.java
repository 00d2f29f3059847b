package dev.serialize.internal.rewrite;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Static fields of the JDK of which each run has its own value. The JDK's reads are redirected. */
public enum Singleton {
  POOL_NUMBER("java/util/concurrent/Executors$DefaultThreadFactory.poolNumber"),
  TIMER_NUMBER("java/util/Timer.nextSerialNumber"),
  PROBES("java/util/concurrent/ThreadLocalRandom.probeGenerator"),
  LOG_SEQUENCE("java/util/logging/LogRecord.globalSequenceNumber"),
  RANDOM_SEEDS("java/util/Random.seedUniquifier"),
  LOCAL_SEEDS("java/util/concurrent/ThreadLocalRandom.seeder"),
  /** Each splittable generator has a field of this name. */
  GENERATOR_SEEDS(".defaultGen"),
  COMMON_POOL("java/util/concurrent/ForkJoinPool.common"),
  COMMON_PARALLELISM("java/util/concurrent/ForkJoinPool.COMMON_PARALLELISM"),
  LEAF_TARGET("java/util/stream/AbstractTask.LEAF_TARGET"),
  /** Of {@code CompletableFuture} and {@code SubmissionPublisher}, as is the next. */
  ASYNC_POOL(".ASYNC_POOL"),
  USE_COMMON_POOL(".USE_COMMON_POOL"),
  DELAYER("java/util/concurrent/CompletableFuture$Delayer.delayer");

  private static final Map<String, Singleton> BY_FIELD = new HashMap<>();

  static {
    for (Singleton singleton : values()) {
      BY_FIELD.put(singleton.field, singleton);
    }
  }

  private final String field;

  Singleton(String field) {
    this.field = field;
  }

  static @Nullable Singleton of(String owner, String name) {
    Singleton exact = BY_FIELD.get(owner + '.' + name);
    return exact != null ? exact : BY_FIELD.get('.' + name);
  }
}
