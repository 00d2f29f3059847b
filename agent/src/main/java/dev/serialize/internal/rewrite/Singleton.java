package dev.serialize.internal.rewrite;

import dev.serialize.internal.jdk.JdkName;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Static fields of the JDK of which each run has its own value. The JDK's reads are redirected. */
public enum Singleton {
  POOL_NUMBER,
  TIMER_NUMBER,
  PROBES,
  LOG_SEQUENCE,
  RANDOM_SEEDS,
  LOCAL_SEEDS,
  /** Each splittable generator has a field of this name. */
  GENERATOR_SEEDS,
  COMMON_POOL,
  COMMON_PARALLELISM,
  LEAF_TARGET,
  /** Of {@code CompletableFuture} and {@code SubmissionPublisher}. */
  ASYNC_POOL,
  USE_COMMON_POOL,
  DELAYER,
  /** Where an asynchronous file channel does its work, unless it was given an executor. */
  FILE_POOL,
  /** The idle connections of {@code HttpURLConnection}. */
  KEPT_ALIVE,
  HTTP_CLIENT_NUMBER;

  /** By the name of the field, which the {@link JdkName} of the same name gives. */
  static final Map<String, Singleton> BY_FIELD = new HashMap<>();

  static {
    for (Singleton singleton : values()) {
      BY_FIELD.put(JdkName.valueOf(singleton.name()).member(), singleton);
    }
  }

  static @Nullable Singleton of(String owner, String field) {
    Singleton singleton = BY_FIELD.get(field);
    boolean inAnyClass = singleton == GENERATOR_SEEDS || singleton == ASYNC_POOL;
    return singleton != null && (inAnyClass || JdkName.valueOf(singleton.name()).is(owner, field))
        ? singleton
        : null;
  }
}
