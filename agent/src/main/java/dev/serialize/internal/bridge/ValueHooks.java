package dev.serialize.internal.bridge;

import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.lang.reflect.Method;
import java.security.SecureRandom;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.UUID;
import jdk.internal.misc.VM;
import jdk.internal.vm.annotation.DontInline;
import org.jspecify.annotations.Nullable;

/** Everything that would differ between two JVMs: clocks, hashes, seeds and global singletons. */
public final class ValueHooks {
  /** The agent's side. */
  public interface Handler {
    /** Nanoseconds since the run began. Code that may loop on the answer is polling. */
    long now(boolean polling);

    /** The program is about to have the JDK read the clock for it. */
    void beforeClock(int site);

    /**
     * Gives the object its identity hash, if the program has not seen one yet.
     *
     * @param virtual whether an override of {@code hashCode} would answer instead
     */
    void seedHash(Object object, boolean virtual);

    /** The run's own instance of a static field of the JDK. */
    Object own(int slot, Object real);

    Random random();

    /** Whether the program has used this object itself. */
    boolean isProgramsOwn(Object object);

    /** Keeps an object whose collection would be noticed, until the program asks for one. */
    void pin(Object referent);

    /** The same for an object whose collection would set a thread of the JVM to work. */
    void keep(Object owner);

    void collectGarbage();

    /** Puts them in an order that is the same in every JVM. */
    void sort(Method[] methods);
  }

  /** 2026-01-01T00:00:00Z, when every run begins. */
  public static final long EPOCH_SECONDS = 1_767_225_600L;

  /** The top bits of the hashes that the agent makes up for its own use. */
  public static final int PRIVATE_HASH = 0x7f000000;

  private static final long NANO_ORIGIN = 1_000_000_000_000L;

  @SuppressWarnings("NullAway.Init")
  public static Handler handler;

  public static int cpus;

  /** Decides the order in which {@code Set.of} and {@code Map.of} iterate. */
  public static long salt;

  /** The class that was last seen to have a {@code hashCode} of its own. */
  public static @Nullable Class<?> hashesByValue;

  private static boolean drawsUuid;

  private ValueHooks() {}

  private static boolean isModelled() {
    return Gate.controlled() || Gate.evaluating() != null;
  }

  @DontInline
  private static long now(boolean polling) {
    Gate.Evaluation evaluation = Gate.evaluating();
    if (evaluation != null) {
      return evaluation.time();
    }
    Gate.depth = 1;
    try {
      return handler.now(polling);
    } finally {
      Gate.leave();
    }
  }

  @DontInline
  public static void beforeClock(int site) {
    if (Gate.enter()) {
      try {
        handler.beforeClock(site);
      } finally {
        Gate.leave();
      }
    }
  }

  public static long nanoTime() {
    return isModelled() ? NANO_ORIGIN + now(false) : System.nanoTime();
  }

  /** For {@code java.util.concurrent}, which spins through very short timeouts. */
  public static long pollNanoTime() {
    return Gate.controlled() ? NANO_ORIGIN + now(true) : System.nanoTime();
  }

  public static long currentTimeMillis() {
    return isModelled()
        ? EPOCH_SECONDS * 1000 + now(false) / 1_000_000
        : System.currentTimeMillis();
  }

  public static long getNanoTimeAdjustment(long offsetSeconds) {
    if (!isModelled()) {
      return VM.getNanoTimeAdjustment(offsetSeconds);
    }
    return (EPOCH_SECONDS - offsetSeconds) * 1_000_000_000L + now(false);
  }

  public static int availableProcessors(Runtime runtime) {
    // Also in the JDK's class initializers, which size their tables by it.
    return Thread.currentThread() == Gate.holder ? cpus : runtime.availableProcessors();
  }

  /** Comes before {@code hashCode}, which strings and numbers answer by their value. */
  public static void beforeHashCode(@Nullable Object object) {
    if (object != null
        && object.getClass() != hashesByValue
        && !(object instanceof String || object instanceof Integer || object instanceof Long)) {
      seed(object, true);
    }
  }

  public static void beforeIdentityHash(@Nullable Object object) {
    if (object != null) {
      seed(object, false);
    }
  }

  /**
   * For code that does much of its work once in a JVM, so that the JDK's own objects must not
   * count.
   */
  public static void beforeHashByJdk(@Nullable Object object, boolean virtual) {
    if (object instanceof Class || object != null && object.getClass().getClassLoader() != null) {
      seed(object, virtual);
    }
  }

  @DontInline
  private static void seed(Object object, boolean virtual) {
    if (object instanceof Class) {
      ClassHashes.fix(object);
      return;
    }
    int hash = Headers.peek(object);
    if (hash == 0 ? !seedLasting(object) : hash >= PRIVATE_HASH) {
      if (Gate.enter()) {
        try {
          handler.seedHash(object, virtual);
        } finally {
          Gate.leave();
        }
      }
    }
  }

  public static int identityHashCode(@Nullable Object object) {
    beforeIdentityHash(object);
    return System.identityHashCode(object);
  }

  /** Gives an object that may outlive a run a hash that is the same in all runs. */
  public static boolean seedLasting(Object object) {
    long bits;
    if (object instanceof Class<?> type) {
      ClassHashes.fix(type);
      return true;
    } else if (object instanceof Enum<?> constant) {
      bits = 31L * constant.getDeclaringClass().getName().hashCode() + constant.name().hashCode();
    } else if (object instanceof String
        || object instanceof Boolean
        || object instanceof Integer
        || object instanceof Long
        || object instanceof Character) {
      bits = object.hashCode();
    } else {
      return false;
    }
    return Headers.replace(object, 0, Headers.hashOf(bits + 1));
  }

  @DontInline
  public static Object own(Object real, int slot) {
    if (!Gate.enter()) {
      return real;
    }
    try {
      return handler.own(slot, real);
    } finally {
      Gate.leave();
    }
  }

  public static int own(int real, int slot) {
    return (Integer) own(Integer.valueOf(real), slot);
  }

  public static long salt(long real) {
    return usesSalt() ? salt : real;
  }

  public static boolean reverse(boolean real) {
    return usesSalt() ? (salt & 1) == 0 : real;
  }

  private static boolean usesSalt() {
    InitHooks.impure |= Gate.controlled();
    return Gate.controlled();
  }

  public static double random() {
    return Gate.controlled() ? handler.random().nextDouble() : Math.random();
  }

  public static void shuffle(List<?> list) {
    if (Gate.controlled()) {
      Collections.shuffle(list, handler.random());
    } else {
      Collections.shuffle(list);
    }
  }

  /** Calls the real method, which a test may have mocked. */
  public static UUID randomUUID() {
    if (!Gate.controlled()) {
      return UUID.randomUUID();
    }
    drawsUuid = true;
    try {
      return UUID.randomUUID();
    } finally {
      drawsUuid = false;
    }
  }

  /** Returns true if it has filled the array, as it does not for the JDK's own generators. */
  public static boolean secureBytes(SecureRandom source, byte[] bytes) {
    // SHA1PRNG is the one that programs seed themselves, and then expect its own sequence of.
    if (!Gate.controlled()
        || !(drawsUuid && bytes.length == 16 || handler.isProgramsOwn(source))
        || source.getAlgorithm().equals("SHA1PRNG")) {
      return false;
    }
    handler.random().nextBytes(bytes);
    return true;
  }

  public static Method[] getMethods(Class<?> type) {
    return sorted(type.getMethods());
  }

  public static Method[] getDeclaredMethods(Class<?> type) {
    return sorted(type.getDeclaredMethods());
  }

  /** The JVM's own order follows the addresses of the names. */
  @DontInline
  private static Method[] sorted(Method[] methods) {
    if (Gate.enter()) {
      try {
        handler.sort(methods);
      } finally {
        Gate.leave();
      }
    }
    return methods;
  }

  @DontInline
  public static void pin(@Nullable Object referent) {
    if (referent != null && Gate.enter()) {
      try {
        handler.pin(referent);
      } finally {
        Gate.leave();
      }
    }
  }

  @DontInline
  public static void keep(@Nullable Object owner) {
    if (owner != null && Gate.enter()) {
      try {
        handler.keep(owner);
      } finally {
        Gate.leave();
      }
    }
  }

  public static void gc(Runtime runtime) {
    gc();
  }

  @DontInline
  public static void gc() {
    if (!Gate.enter()) {
      System.gc();
      return;
    }
    try {
      handler.collectGarbage();
    } finally {
      Gate.leave();
    }
  }

  public static @Nullable Reference<?> remove(ReferenceQueue<?> queue) throws InterruptedException {
    return remove(queue, 0);
  }

  /** Polls in model time, since the queue's own lock is shared with the collector's thread. */
  public static @Nullable Reference<?> remove(ReferenceQueue<?> queue, long millis)
      throws InterruptedException {
    if (millis < 0 || !Gate.controlled()) {
      return queue.remove(millis);
    }
    long end = nanoTime() + ThreadHooks.toNanos(millis, 0);
    Reference<?> next = queue.poll();
    while (next == null && (millis == 0 || end - nanoTime() > 0)) {
      WorldHooks.awaitCollection(millis == 0 ? Long.MAX_VALUE : end - nanoTime());
      next = queue.poll();
    }
    return next;
  }
}
