package dev.serialize.internal.runtime;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.bridge.Internals;
import dev.serialize.internal.bridge.ThreadHooks;
import dev.serialize.internal.bridge.ValueHooks;
import dev.serialize.internal.engine.ThreadEngine;
import dev.serialize.internal.engine.ThreadInternals;
import dev.serialize.internal.jdk.JdkName;
import dev.serialize.internal.model.Carriers;
import dev.serialize.internal.model.Clock;
import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Scheduler;
import dev.serialize.internal.model.Shadow;
import dev.serialize.internal.model.Site;
import dev.serialize.internal.model.Task;
import dev.serialize.internal.rewrite.Sites;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/** Threads and parking, from the bridge to the model. */
final class ThreadHandler implements ThreadHooks.Handler {
  /** A JVM's own threads take the ids before this. */
  private static final int FIRST_ID = 20;

  /** The JDK spins briefly before it parks. Beyond this it must be waiting for another thread. */
  private static final int JDK_YIELDS = 1 << 13;

  @Override
  public void beforeStart(Thread thread, int number) {
    Run run = Run.current;
    Site site = Sites.get(number);
    run.scheduler.threads.beforeStart(
        run.task(site), run.shadows.of(thread), isVirtual(thread), site);
  }

  static boolean isVirtual(Thread thread) {
    return JdkName.BOUND_VIRTUAL_THREAD.isClassOf(thread);
  }

  @Override
  public boolean start(Thread thread) {
    if (ServiceThreads.includes(thread)) {
      return false;
    }
    Run run = Run.current;
    Task parent = run.task();
    Shadow shadow = run.shadows.of(thread);
    id(run, shadow);
    Task child =
        run.scheduler.threads.start(
            parent, shadow, thread.isDaemon(), parent.op == Op.START ? parent.site : Site.NONE);
    if (isVirtual(thread)) {
      run.scheduler.carriers.started(child, pinning());
    }
    new ProgramThread(run, child, null);
    if (ThreadInternals.needsOwnStack(thread)) {
      run.needRealThreads();
    }
    if (ThreadInternals.markStarted(thread)) {
      run.scheduler.threads.interrupt(parent, child, Site.NONE);
    }
    run.watchThreads();
    return true;
  }

  /** Monitors pin until JDK 24, and the wait for a class initializer does until JDK 26. */
  private static Carriers.Pinning pinning() {
    int release = Runtime.version().feature();
    return new Carriers.Pinning(
        Integer.getInteger("jdk.virtualThreadScheduler.parallelism", ValueHooks.cpus),
        release < 24,
        release < 26);
  }

  /** The stack of the JDK's process reaper is too small to load and rewrite a class on. */
  @Override
  public void startsOutside(Thread thread) {
    ThreadInternals.enlargeStack(thread);
  }

  @Override
  public void adopt() {
    ThreadEngine.INSTANCE.adopt();
  }

  @Override
  public boolean knows(Thread thread) {
    return Run.current.taskOf(thread) != null;
  }

  @Override
  public boolean join(Thread thread, long nanos) {
    Run run = Run.current;
    Site site = run.armed(Op.JOIN);
    Task task = run.task(site);
    Shadow shadow = run.shadows.of(thread);
    if (shadow.owner() != task || shadow.task == null || shadow.task.isVirtual) {
      return run.scheduler.threads.join(task, shadow, nanos, site);
    }
    // A join is a wait on the thread's monitor, which shows if the caller holds that.
    Clock clock = run.scheduler.clock;
    long start = clock.now();
    while (!shadow.task.hasEnded() && clock.now() - start < nanos) {
      long left = nanos == Scheduler.FOREVER ? nanos : nanos - (clock.now() - start);
      if (!run.scheduler.monitors.await(task, shadow, left, site)) {
        return false;
      }
    }
    return true;
  }

  @Override
  public boolean sleep(long nanos) {
    Run run = Run.current;
    Site site = run.armed(Op.SLEEP);
    return run.scheduler.threads.sleep(run.task(site), nanos, site);
  }

  @Override
  public void giveWay() {
    Run run = Run.current;
    Site site = run.armed(Op.YIELD);
    if (site != Site.NONE || ++run.running.idleYields % JDK_YIELDS == 0) {
      run.scheduler.threads.giveWay(run.task(site), Op.YIELD, site);
    }
  }

  @Override
  public void interrupt(Thread thread) {
    Run run = Run.current;
    Site site = run.armed(Op.INTERRUPT);
    if (run.isOver()) {
      return;
    }
    Task task = run.task(site);
    Shadow shadow = run.shadows.of(thread);
    if (shadow.task == null) {
      run.scheduler.perform(task, Op.INTERRUPT, shadow, 0, site);
    }
    // It may have been started meanwhile.
    if (shadow.task != null) {
      run.scheduler.threads.interrupt(task, shadow.task, site);
    }
  }

  @Override
  public boolean isInterrupted(Thread thread, boolean clear) {
    Run run = Run.current;
    Site site = run.armed(Op.CHECK_INTERRUPT);
    Task other = requireNonNull(run.taskOf(thread));
    if (site == Site.NONE && run.isOver()) {
      return false;
    }
    Task task = site == Site.NONE ? run.running.task : run.task(site);
    boolean interrupted = run.scheduler.threads.isInterrupted(task, other, site);
    return clear && interrupted ? run.scheduler.threads.consumeInterrupt(other) : interrupted;
  }

  @Override
  public Thread.@Nullable State state(Thread thread, boolean deep) {
    Run run = Run.current;
    Site site = run.armed(Op.INSPECT);
    if (site != Site.NONE) {
      run.scheduler.threads.inspect(run.task(site), run.shadows.of(thread), deep, site);
    }
    Task task = run.taskOf(thread);
    if (site == Site.NONE && task != null && task.hasEnded() && !run.isOver()) {
      // The JDK's code has seen the end, as join(Duration) does, and the program will learn of
      // that.
      run.scheduler.emit(run.running.task, Op.INSPECT, task.self, 0, Site.NONE);
    }
    return task == null ? null : task.state();
  }

  @Override
  public void park(boolean absolute, long time) {
    Run run = Run.current;
    Site site = run.armed(Op.PARK);
    Task task = run.task(site);
    long timeout;
    if (absolute) {
      long epoch = ValueHooks.EPOCH_SECONDS * 1000;
      long nanos = time <= epoch ? 0 : TimeUnit.MILLISECONDS.toNanos(time - epoch);
      timeout = Math.max(0, Math.min(nanos, Scheduler.LONGEST) - run.scheduler.clock.now());
    } else {
      timeout = time == 0 ? Scheduler.FOREVER : Math.max(0, Math.min(time, Scheduler.LONGEST));
    }
    Object blocker = LockSupport.getBlocker(task.thread);
    Shadow awaited = task.openCall();
    boolean forLock = false;
    if (blocker != null && (awaited == null || !(blocker instanceof Condition))) {
      Shadow shadow = CallHandler.shadowOf(run, blocker);
      forLock =
          shadow.synchronizer instanceof JdkSynchronizer synchronizer && synchronizer.isLock();
      awaited = forLock || awaited == null ? shadow : awaited;
    }
    run.locks.park(task, awaited, forLock, timeout, site);
  }

  @Override
  public void unpark(Thread thread) {
    Run run = Run.current;
    Site site = run.armed(Op.UNPARK);
    Task other = run.taskOf(thread);
    if (other == null && (!site.inProgram || thread.isAlive())) {
      Internals.unpark(thread);
    } else if (!run.isOver()) {
      run.scheduler.parking.unpark(run.task(site), run.shadows.of(thread), site);
    }
  }

  @Override
  public boolean tookLock(ReentrantLock lock) {
    return Run.current.locks.takeFromOutside(lock);
  }

  @Override
  public boolean awaitsSpuriously() {
    Run run = Run.current;
    return run.scheduler.parking.wakesSpuriously(run.task());
  }

  @Override
  public boolean isLockWanted() {
    Shadow called = Run.current.task().openCall();
    return called != null
        && called.synchronizer instanceof JdkSynchronizer lock
        && lock.hasQueuedThreads();
  }

  @Override
  public void wakeFromOutside(Thread thread, boolean interrupt) {
    Run run = Run.published();
    if (run != null) {
      run.scheduler.outside.post(interrupt ? Op.INTERRUPT : Op.UNPARK, thread);
    }
  }

  @Override
  public int nextNumber() {
    return Run.current.threadNumbers++;
  }

  @Override
  public long id(Thread thread, long real) {
    Run run = Run.current;
    Shadow shadow = thread == run.running.thread ? run.running.task.self : run.shadows.of(thread);
    return shadow.task == null && thread.isAlive() ? real : id(run, shadow);
  }

  static long id(Run run, Shadow thread) {
    if (thread.threadId == 0) {
      thread.threadId = FIRST_ID + run.threadIds++;
    }
    return thread.threadId;
  }
}
