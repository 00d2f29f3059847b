package dev.serialize.internal.runtime;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.bridge.Internals;
import dev.serialize.internal.jdk.JdkAccess;
import dev.serialize.internal.jdk.JdkName;
import dev.serialize.internal.model.Synchronizer;
import dev.serialize.internal.model.Task;
import dev.serialize.internal.rewrite.CodeSite;
import java.util.Collection;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.LinkedBlockingDeque;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.locks.AbstractOwnableSynchronizer;
import java.util.concurrent.locks.AbstractQueuedLongSynchronizer;
import java.util.concurrent.locks.AbstractQueuedSynchronizer;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.concurrent.locks.StampedLock;
import org.jspecify.annotations.Nullable;

/** Reads the state of one of the JDK's locks, semaphores, latches or queues, without locking. */
public final class JdkSynchronizer implements Synchronizer {
  private enum Species {
    LOCK,
    SEMAPHORE,
    LATCH,
    QUEUE,
    /** The program's own, on {@code AbstractQueuedSynchronizer}; or a {@code StampedLock}. */
    OTHER
  }

  private static final long OWNER = JdkAccess.offset(JdkName.LOCK_OWNER);
  private static final long STATE = JdkAccess.offset(JdkName.SYNC_STATE);

  /** Loaded only if such classes are in use. */
  private static final class Rare {
    static final long LONG_STATE = JdkAccess.offset(JdkName.LONG_SYNC_STATE);
  }

  private final Object object;
  private final Species species;
  private final Class<?> known;

  private JdkSynchronizer(Object object, Species species, Class<?> known) {
    this.object = object;
    this.species = species;
    this.known = known;
  }

  /** Returns null if the object is no synchronizer. */
  static @Nullable JdkSynchronizer of(Object object) {
    Class<?> type = object.getClass();
    if (object instanceof AbstractOwnableSynchronizer) {
      Class<?> host = type.getClassLoader() == null ? type.getNestHost() : type;
      Species species =
          host == ReentrantLock.class || host == ReentrantReadWriteLock.class
              ? Species.LOCK
              : host == Semaphore.class
                  ? Species.SEMAPHORE
                  : host == CountDownLatch.class ? Species.LATCH : Species.OTHER;
      return new JdkSynchronizer(object, species, host);
    }
    if (object instanceof BlockingQueue<?>) {
      boolean plain =
          type == LinkedBlockingQueue.class
              || type == ArrayBlockingQueue.class
              || type == LinkedBlockingDeque.class;
      return plain ? new JdkSynchronizer(object, Species.QUEUE, type) : null;
    }
    return object instanceof java.io.Serializable && type.getName().endsWith(".StampedLock")
        ? new JdkSynchronizer(object, Species.OTHER, StampedLock.class)
        : null;
  }

  /** Whether a thread that is parked on this waits for an owner to let go. */
  boolean isLock() {
    return species == Species.LOCK
        || species == Species.OTHER
            && (owner() != null || !(object instanceof AbstractOwnableSynchronizer));
  }

  /** Whether it is a lock that readers hold. */
  boolean isShared() {
    return object instanceof StampedLock stamped ? stamped.isReadLocked() : level() == SHARED;
  }

  /** Whether any thread holds it or waits for it. */
  boolean isBusy() {
    if (object instanceof StampedLock stamped) {
      return stamped.isWriteLocked() || stamped.isReadLocked();
    }
    return species == Species.LOCK && (state() != 0 || hasQueuedThreads());
  }

  boolean hasQueuedThreads() {
    return object instanceof AbstractQueuedSynchronizer sync
        ? sync.hasQueuedThreads()
        : object instanceof AbstractQueuedLongSynchronizer wide && wide.hasQueuedThreads();
  }

  /** Gives up a hold on a lock for a thread that will never do so itself. */
  void releaseFor(Thread holder) {
    boolean narrow = object instanceof AbstractQueuedSynchronizer;
    long reader = narrow ? 1 << 16 : 1L << 32;
    long left;
    if (species == Species.LOCK && owner() == holder) {
      Internals.putReference(object, OWNER, null);
      left = 0;
    } else if (known == ReentrantReadWriteLock.class && state() >= reader) {
      left = state() - reader;
    } else {
      return;
    }
    if (narrow) {
      Internals.putInt(object, STATE, (int) left);
    } else {
      Internals.put(object, Rare.LONG_STATE, 'J', left);
    }
    queued().forEach(LockSupport::unpark);
  }

  /** For an experiment: signals the condition that a thread awaits, if its lock is free. */
  public static void signal(Thread waiter) {
    if (LockSupport.getBlocker(waiter)
        instanceof AbstractQueuedSynchronizer.ConditionObject condition) {
      for (Heap.Slot slot : Heap.slots(condition.getClass())) {
        if (slot.isReference() && slot.of(condition) instanceof AbstractQueuedSynchronizer sync) {
          JdkSynchronizer lock = requireNonNull(of(sync));
          if (lock.species == Species.LOCK && lock.state() == 0) {
            Internals.putReference(sync, OWNER, Thread.currentThread());
            condition.signalAll();
            Internals.putReference(sync, OWNER, null);
          }
        }
      }
    }
  }

  /** The threads in the queue of a lock. */
  Collection<Thread> queued() {
    return object instanceof AbstractQueuedSynchronizer sync
        ? sync.getQueuedThreads()
        : ((AbstractQueuedLongSynchronizer) object).getQueuedThreads();
  }

  boolean isLatch() {
    return species == Species.LATCH;
  }

  /** The {@link Task#need} of a call. */
  int need(Object receiver, CodeSite call, int amount, Thread caller) {
    String method = call.subject;
    return switch (species) {
      case LOCK ->
          !method.startsWith("lock") || owner() == caller
              ? 0
              : receiver instanceof ReentrantReadWriteLock.ReadLock ? SHARED : FREE;
      case SEMAPHORE -> method.startsWith("acquire") ? Math.max(amount, 0) : 0;
      case LATCH -> method.equals("await") && call.descriptor.startsWith("()") ? 1 : 0;
      case QUEUE -> method.startsWith("take") ? 1 : method.startsWith("put") ? -capacity() : 0;
      case OTHER -> 0;
    };
  }

  private int capacity() {
    if (known == ArrayBlockingQueue.class) {
      return ((Object[])
              requireNonNull(
                  Internals.getReference(object, JdkAccess.offset(JdkName.QUEUE_ITEMS, known))))
          .length;
    }
    return Internals.getInt(object, JdkAccess.offset(JdkName.QUEUE_CAPACITY, known));
  }

  @Override
  public int level() {
    return switch (species) {
      case LOCK -> state() == 0 ? FREE : owner() == null ? SHARED : 0;
      case SEMAPHORE -> (int) state();
      case LATCH -> state() == 0 ? 1 : 0;
      case QUEUE ->
          object instanceof LinkedBlockingQueue<?> queue
              ? queue.size()
              : Internals.getInt(object, JdkAccess.offset(JdkName.QUEUE_COUNT, known));
      case OTHER -> 0;
    };
  }

  private long state() {
    return object instanceof AbstractQueuedSynchronizer
        ? Internals.getInt(object, STATE)
        : Internals.getLong(object, Rare.LONG_STATE);
  }

  @Override
  public @Nullable Thread owner() {
    return object instanceof AbstractOwnableSynchronizer
        ? (Thread) Internals.getReference(object, OWNER)
        : null;
  }

  @Override
  public boolean isWantedBy(Thread thread) {
    return species == Species.LOCK
        && (object instanceof AbstractQueuedSynchronizer sync
            ? sync.isQueued(thread)
            : ((AbstractQueuedLongSynchronizer) object).isQueued(thread));
  }

  @Override
  public String typeName() {
    String name = known.getName();
    return name.substring(name.lastIndexOf('.') + 1);
  }
}
