package dev.serialize.internal.runtime;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.bridge.Internals;
import dev.serialize.internal.jdk.Receiver;
import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Shadow;
import dev.serialize.internal.model.Site;
import dev.serialize.internal.model.Synchronizer;
import dev.serialize.internal.model.Task;
import java.util.concurrent.locks.AbstractQueuedLongSynchronizer;
import java.util.concurrent.locks.AbstractQueuedSynchronizer;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * Any {@code java.util.concurrent} lock may outlive the run, or be taken by a thread outside it:
 * those of streams, log handlers and reference queues on JDK 21, of the JDK's caches, of a class
 * under {@code ignore}. Nothing tells such a lock from others, so all are treated as if they were.
 */
final class LastingLocks {
  private static final long POLL_NANOS = 20_000;

  /**
   * After so long the other thread may be waiting for one of ours, which must then get its turn.
   */
  private static final long PATIENCE_NANOS = 1_000_000_000;

  private final Run run;
  private boolean watching;
  private int parkedForLocks;

  LastingLocks(Run run) {
    this.run = run;
  }

  /**
   * Returns false, and leaves the lock to its own code, if a thread of the run holds it or waits
   * for it.
   */
  boolean takeFromOutside(ReentrantLock lock) {
    JdkSynchronizer view =
        requireNonNull(JdkSynchronizer.of(Receiver.of(ReentrantLock.class).target(lock)));
    for (long waited = 0; waited < PATIENCE_NANOS; ) {
      if (isOurs(view.owner()) || view.queued().stream().anyMatch(this::isOurs)) {
        return false;
      }
      if (lock.tryLock()) {
        return true;
      }
      long start = System.nanoTime();
      Internals.park(POLL_NANOS);
      waited += System.nanoTime() - start;
    }
    return false;
  }

  private boolean isOurs(@Nullable Thread thread) {
    return thread != null && run.taskOf(thread) != null;
  }

  /**
   * Parks a thread. That is no deadlock while the outside may release a lock for which it waits.
   */
  void park(Task task, @Nullable Shadow awaited, boolean forLock, long timeout, Site site) {
    if (!watching) {
      watching = true;
      run.scheduler.outside.expect(this::dependsOnOutside);
    }
    Object blocker = LockSupport.getBlocker(task.thread);
    run.running.queuedOn = syncOf(blocker) == null ? null : blocker;
    parkedForLocks += forLock ? 1 : 0;
    run.scheduler.parking.park(task, awaited, forLock, timeout, site);
    parkedForLocks -= forLock ? 1 : 0;
  }

  private boolean dependsOnOutside() {
    // A signal moves a thread into a lock's queue unseen. That is looked for only as the last
    // resort.
    if (parkedForLocks == 0 && run.scheduler.clock.hasTimers()) {
      return false;
    }
    for (Task task : run.scheduler.threads.all()) {
      Object sync =
          task.hasEnded() || !task.isDormant() || task.op != Op.PARK
              ? null
              : syncOf(LockSupport.getBlocker(task.thread));
      JdkSynchronizer lock = sync == null ? null : JdkSynchronizer.of(sync);
      if (sync != null
          && lock != null
          && isUpToOutside(sync, lock)
          && lock.isWantedBy(task.thread)) {
        return true;
      }
    }
    return false;
  }

  /** Asked when no thread of the run can step, so none of them is about to take the lock. */
  private boolean isUpToOutside(Object sync, JdkSynchronizer lock) {
    Thread owner = lock.owner();
    if (owner != null) {
      return !isOurs(owner) && owner.isAlive();
    }
    Shadow shadow = run.shadows.find(sync);
    return lock.isLock()
        && run.scheduler.threads.all().stream()
            .noneMatch(task -> task.locks.contains(shadow) && lock.level() == Synchronizer.SHARED);
  }

  /** The synchronizer behind what a thread is parked on, if that has a queue of nodes. */
  private static @Nullable Object syncOf(@Nullable Object blocker) {
    Object sync =
        blocker instanceof Condition ? Receiver.of(blocker.getClass()).target(blocker) : blocker;
    return sync instanceof AbstractQueuedSynchronizer
            || sync instanceof AbstractQueuedLongSynchronizer
        ? sync
        : null;
  }

  /**
   * After the run: frees the locks that its threads held, and takes the threads out of all queues.
   */
  void release() {
    for (Task task : run.scheduler.threads.all()) {
      Object blocker = task.hasEnded() ? null : ProgramThread.of(task).queuedOn;
      Object sync = syncOf(blocker);
      if (sync != null) {
        WaitQueues.of(sync).remove(task.thread, sync, requireNonNull(blocker));
      }
    }
    for (Task task : run.scheduler.threads.all()) {
      for (int i = 0; i < task.locks.size(); i++) {
        if (task.locks.get(i).synchronizer instanceof JdkSynchronizer lock) {
          lock.releaseFor(task.thread);
        }
      }
    }
  }
}
