package dev.serialize.internal.bridge;

import java.lang.invoke.MethodHandle;
import java.time.Duration;
import java.util.Date;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import jdk.internal.vm.annotation.DontInline;
import org.jspecify.annotations.Nullable;

/** The life of threads, sleep, interrupts, and park and unpark. */
public final class ThreadHooks {
  /** The agent's side. Methods that block return false if they were interrupted. */
  public interface Handler {
    void beforeStart(Thread thread, int site);

    /** Returns false if the thread is one of the JVM's own, which must really start. */
    boolean start(Thread thread);

    /** A thread of the run is about to start one that is not. */
    void startsOutside(Thread thread);

    /** Runs the whole life of the calling thread, which has just been started. */
    void adopt();

    /** Whether the thread was started in this run. */
    boolean knows(Thread thread);

    boolean join(Thread thread, long nanos);

    boolean sleep(long nanos);

    void giveWay();

    void interrupt(Thread thread);

    boolean isInterrupted(Thread thread, boolean clear);

    /** Null if the thread has not been started in this run. */
    Thread.@Nullable State state(Thread thread, boolean deep);

    void park(boolean absolute, long time);

    void unpark(Thread thread);

    /** See {@link ThreadHooks#tookLock}. */
    boolean tookLock(ReentrantLock lock);

    /** Whether a {@code Condition.await} returns for no reason. */
    boolean awaitsSpuriously();

    /** Whether another thread waits for the lock of the condition that this one is calling. */
    boolean isLockWanted();

    /** Called on a thread that is not under control. */
    void wakeFromOutside(Thread thread, boolean interrupt);

    int nextNumber();

    long id(Thread thread, long real);
  }

  @SuppressWarnings("NullAway.Init")
  public static Handler handler;

  @SuppressWarnings("NullAway.Init")
  public static MethodHandle start0;

  /** The real thread that has been started to take over, until it does. */
  public static @Nullable Thread newborn;

  /** Whether the holder is a fiber, which nobody can really unpark. */
  public static boolean onFibers;

  private static final long BRIEF_PARK_NANOS = 200_000;

  /** Just above the time below which the JDK spins rather than parks. */
  private static final long SHORTEST_AWAIT_NANOS = 5000;

  /** About what it takes to hand a lock to a parked thread and to get it back. */
  private static final long HANDOVER_NANOS = 50_000;

  private ThreadHooks() {}

  /** Never {@code Long.MAX_VALUE}, which stands for no timeout at all. */
  static long toNanos(long millis, int nanos) {
    if (millis < 0) {
      throw new IllegalArgumentException("timeout value is negative");
    }
    if (nanos < 0 || nanos > 999_999) {
      throw new IllegalArgumentException("nanosecond timeout value out of range");
    }
    return millis >= Long.MAX_VALUE / 1_000_000 ? Long.MAX_VALUE - 1 : millis * 1_000_000 + nanos;
  }

  /** An invariant cannot wait, since all threads stand still while it runs. */
  static void refuseEvaluation() {
    Gate.Evaluation evaluation = Gate.evaluating();
    if (evaluation != null) {
      evaluation.giveUp();
    }
  }

  @DontInline
  public static void beforeStart(@Nullable Object thread, int site) {
    if (thread instanceof Thread started && Gate.enter(site)) {
      try {
        handler.beforeStart(started, site);
      } finally {
        Gate.leave();
      }
    }
  }

  /** Stands in for {@code Thread.start0}. */
  @DontInline
  public static void start(Thread thread) {
    if (Gate.enter()) {
      try {
        if (handler.start(thread)) {
          return;
        }
      } finally {
        Gate.leave();
      }
    }
    if (Thread.currentThread() == Gate.holder) {
      handler.startsOutside(thread);
    }
    reallyStart(thread);
  }

  public static void reallyStart(Thread thread) {
    try {
      start0.invokeExact(thread);
    } catch (Throwable e) {
      throw Internals.rethrow(e);
    }
  }

  /** Opens every {@code run} method of a thread. Returns true if that has now been run. */
  public static boolean adopt() {
    if (Thread.currentThread() != newborn) {
      return false;
    }
    newborn = null;
    handler.adopt();
    return true;
  }

  /** Returns true if the join is done. */
  @DontInline
  public static boolean join(Thread thread, long millis) throws InterruptedException {
    if (millis < 0 || !Gate.enter()) {
      return false;
    }
    try {
      if (!handler.knows(thread) && thread.isAlive()) {
        return false;
      }
      if (!handler.join(thread, millis == 0 ? Long.MAX_VALUE : toNanos(millis, 0))) {
        throw new InterruptedException();
      }
      return true;
    } finally {
      Gate.leave();
    }
  }

  public static void sleep(long millis) throws InterruptedException {
    sleep(millis, 0);
  }

  public static void sleep(Duration duration) throws InterruptedException {
    long nanos = TimeUnit.NANOSECONDS.convert(duration);
    if (nanos >= 0) {
      sleep(nanos / 1_000_000, (int) (nanos % 1_000_000));
    }
  }

  @DontInline
  public static void sleep(long millis, int nanos) throws InterruptedException {
    long time = toNanos(millis, nanos);
    if (!Gate.enter()) {
      refuseEvaluation();
      Thread.sleep(millis, nanos);
      return;
    }
    try {
      if (!handler.sleep(time)) {
        throw new InterruptedException("sleep interrupted");
      }
    } finally {
      Gate.leave();
    }
  }

  @SuppressWarnings("ThreadPriorityCheck") // It is the caller's yield.
  public static void giveWay() {
    if (Gate.controlled()) {
      onSpinWait();
    } else {
      Thread.yield();
    }
  }

  @DontInline
  public static void onSpinWait() {
    if (Gate.enter()) {
      try {
        handler.giveWay();
      } finally {
        Gate.leave();
      }
    }
  }

  /** Opens {@code Thread.interrupt}, which goes on to close any channel that the thread uses. */
  @DontInline
  public static void interrupt(Thread thread) {
    if (Gate.enter()) {
      try {
        handler.interrupt(thread);
      } finally {
        Gate.leave();
      }
    } else if (Gate.holder != null) {
      handler.wakeFromOutside(thread, true);
    }
  }

  /** The value for the real interrupt flag, which stays clear in threads of the run. */
  @DontInline
  public static boolean realInterrupt(boolean value, Thread thread) {
    if (!Gate.enter()) {
      return value;
    }
    try {
      return value && !handler.knows(thread);
    } finally {
      Gate.leave();
    }
  }

  public static boolean isInterrupted(boolean real, Thread thread) {
    return checkInterrupt(real, thread, false);
  }

  public static boolean interrupted(boolean real) {
    return checkInterrupt(real, Thread.currentThread(), true);
  }

  @DontInline
  private static boolean checkInterrupt(boolean real, Thread thread, boolean clear) {
    if (!Gate.enter()) {
      return real;
    }
    try {
      return handler.knows(thread) ? handler.isInterrupted(thread, clear) : real;
    } finally {
      Gate.leave();
    }
  }

  public static boolean isAlive(boolean real, Thread thread) {
    Thread.State state = modelState(thread, false);
    return state == null ? real : state != Thread.State.TERMINATED;
  }

  public static Thread.State state(Thread.State real, Thread thread) {
    Thread.State state = modelState(thread, true);
    return state == null ? real : state;
  }

  @DontInline
  private static Thread.@Nullable State modelState(Thread thread, boolean deep) {
    if (!Gate.enter()) {
      return null;
    }
    try {
      return handler.state(thread, deep);
    } finally {
      Gate.leave();
    }
  }

  @DontInline
  public static void park(Object unsafe, boolean absolute, long time) {
    if (Gate.enter()) {
      try {
        handler.park(absolute, time);
      } finally {
        Gate.leave();
      }
      return;
    }
    refuseEvaluation();
    if (onFibers && Thread.currentThread() == Gate.holder) {
      Internals.park(BRIEF_PARK_NANOS);
    } else {
      Internals.UNSAFE.park(absolute, time);
    }
  }

  @DontInline
  public static void unpark(Object unsafe, @Nullable Object target) {
    if (!(target instanceof Thread thread)) {
      return;
    }
    if (Gate.enter()) {
      try {
        handler.unpark(thread);
      } finally {
        Gate.leave();
      }
      return;
    }
    Internals.unpark(thread);
    if (Gate.holder != null) {
      handler.wakeFromOutside(thread, false);
    }
  }

  /**
   * Opens {@code ReentrantLock.lock}, and returns true if the lock has now been taken. A thread
   * outside the run that holds it is waited for in real time, as for a monitor of the JDK's, so
   * that it leaves no trace in the schedule.
   */
  @DontInline
  public static boolean tookLock(ReentrantLock lock) {
    if (lock.getClass() != ReentrantLock.class
        || Thread.currentThread() != Gate.holder
        || Gate.evaluation != null) {
      return false;
    }
    if (!Gate.enter()) {
      // In the lock's queue it would get an unpark, which the model would take for the program's.
      while (!lock.tryLock()) {
        Internals.park(BRIEF_PARK_NANOS);
      }
      return true;
    }
    try {
      return !lock.hasQueuedThreads() && lock.tryLock() || handler.tookLock(lock);
    } finally {
      Gate.leave();
    }
  }

  @SuppressWarnings("WaitNotInLoop") // The loop is the caller's.
  @DontInline
  public static void await(Condition condition) throws InterruptedException {
    boolean spurious = false;
    if (Gate.enter()) {
      try {
        spurious = handler.awaitsSpuriously();
      } finally {
        Gate.leave();
      }
    }
    if (spurious) {
      condition.awaitNanos(SHORTEST_AWAIT_NANOS);
    } else {
      condition.await();
    }
  }

  @SuppressWarnings("WaitNotInLoop")
  public static boolean await(Condition condition, long time, TimeUnit unit)
      throws InterruptedException {
    return time <= 0 && unit != null && isLockWanted()
        ? condition.awaitNanos(HANDOVER_NANOS) > 0
        : condition.await(time, unit);
  }

  @SuppressWarnings("WaitNotInLoop")
  public static long awaitNanos(Condition condition, long nanos) throws InterruptedException {
    return nanos <= 0 && isLockWanted()
        ? Math.min(nanos, condition.awaitNanos(HANDOVER_NANOS))
        : condition.awaitNanos(nanos);
  }

  @SuppressWarnings({"WaitNotInLoop", "JavaUtilDate"})
  public static boolean awaitUntil(Condition condition, Date deadline) throws InterruptedException {
    return isLockWanted() && deadline.getTime() <= ValueHooks.currentTimeMillis()
        ? condition.awaitNanos(HANDOVER_NANOS) > 0
        : condition.awaitUntil(deadline);
  }

  /**
   * A wait with no time left releases its lock and takes it again without parking. As one step, a
   * loop of those would keep the lock for ever. So a short wait that parks stands in for it.
   */
  @DontInline
  private static boolean isLockWanted() {
    if (!Gate.enter()) {
      return false;
    }
    try {
      return handler.isLockWanted();
    } finally {
      Gate.leave();
    }
  }

  /** The number in the name of an unnamed thread. */
  public static int number(int real) {
    return Gate.controlled() ? handler.nextNumber() : real;
  }

  @DontInline
  public static long id(long real, Thread thread) {
    if (!Gate.enter()) {
      return real;
    }
    try {
      return handler.id(thread, real);
    } finally {
      Gate.leave();
    }
  }

  /** Answers no in a run, so that the JDK treats a virtual thread as it does any other. */
  public static boolean outsideRun(boolean real) {
    return real && !Gate.controlled();
  }

  /** A fiber is its own carrier, as a real thread is. */
  public static Thread carrier(Thread real) {
    Thread thread = Thread.currentThread();
    return thread == Gate.holder ? thread : real;
  }
}
