package dev.serialize.internal.model;

import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.jctools.queues.atomic.MpscLinkedAtomicQueue;
import org.jspecify.annotations.Nullable;

/**
 * What the model does not control: real input and output, child processes, and the JVM's own
 * threads. A thread that would block on a descriptor waits here until a poll says that it will not.
 */
public final class Outside {
  private static final long POLL_NANOS = 200_000;

  /** Real time that the kernel gets to deliver what the program sent to itself. */
  private static final long LOOPBACK_NANOS = 400_000;

  /** Before a long jump of the clock it gets this part of the jump, for a busy machine's sake. */
  private static final long LOOPBACK_SHARE = 200;

  private static final long MAX_LOOPBACK_NANOS = 50_000_000;

  private record Waiter(Task task, BooleanSupplier ready) {}

  /** A wake-up by a thread that is not ours. */
  private record Post(Op op, Object target) {}

  private final Scheduler scheduler;
  private final List<Waiter> waiters = new ArrayList<>(0);
  private final List<BooleanSupplier> activities = new ArrayList<>(0);
  private @Nullable Queue<Post> inbox;
  private volatile boolean posted;
  private long patience = TimeUnit.SECONDS.toNanos(10);
  private long waited;
  private @Nullable String influence;

  Outside(Scheduler scheduler) {
    this.scheduler = scheduler;
  }

  /** Sets for how many real nanoseconds a run waits when only the outside can move it on. */
  public void setPatience(long nanos) {
    patience = nanos;
  }

  /** Where real time or another thread first decided something, or null if nowhere. */
  public @Nullable String influence() {
    return influence;
  }

  /** Real nanoseconds spent waiting. Grows while a run waits, and so shows that it is alive. */
  public long waited() {
    return waited;
  }

  /** Any thread may report an {@link Op#UNPARK}, {@link Op#INTERRUPT} or {@link Op#NOTIFY_ALL}. */
  public void post(Op op, Object target) {
    inbox().add(new Post(op, target));
    posted = true;
  }

  private synchronized Queue<Post> inbox() {
    if (inbox == null) {
      inbox = new MpscLinkedAtomicQueue<>();
    }
    return inbox;
  }

  /** While the condition holds, the outside may wake a thread, so time passes at its real rate. */
  public void expect(BooleanSupplier active) {
    activities.add(active);
  }

  /** Blocks the task until the descriptor is ready, the timeout passes or it is interrupted. */
  public void awaitReady(Task task, BooleanSupplier ready, long timeout) {
    task.announce(Op.IO, null, 0, Site.NONE);
    scheduler.spins.changed(task);
    Waiter waiter = new Waiter(task, ready);
    waiters.add(waiter);
    scheduler.lieDormant(task, timeout);
    scheduler.await(task);
    waiters.remove(waiter);
    scheduler.emit(task, Op.IO, null, 0, Site.NONE);
  }

  /** Waits in real time for one task's descriptor, because a recorded run had it ready by now. */
  public void awaitOne(Task task) {
    for (long spent = 0;
        spent < patience && !task.isEnabled() && !scheduler.isAskedToStop();
        spent += POLL_NANOS) {
      LockSupport.parkNanos(POLL_NANOS);
      waited += POLL_NANOS;
      poll();
    }
  }

  boolean needsAttention() {
    return posted || !waiters.isEmpty();
  }

  void poll() {
    if (posted) {
      posted = false;
      Queue<Post> posts = inbox();
      for (Post post = posts.poll(); post != null; post = posts.poll()) {
        deliver(post);
      }
    }
    for (Waiter waiter : waiters) {
      if (waiter.task.dormant && waiter.ready.getAsBoolean()) {
        scheduler.rouse(waiter.task);
      }
    }
  }

  private void deliver(Post post) {
    for (Task task : scheduler.threads.all()) {
      if (post.op == Op.NOTIFY_ALL) {
        if (task.op != Op.WAKE
            || task.target == null
            || task.target.object != post.target
            || !scheduler.monitors.wakeAll(task.target)) {
          continue;
        }
      } else if (task.thread != post.target || task.ended) {
        continue;
      } else if (post.op == Op.UNPARK) {
        scheduler.parking.grant(task);
      } else {
        scheduler.threads.setInterrupted(task);
      }
      influenced(task, "was woken by a thread outside the run");
    }
  }

  private void influenced(Task task, String how) {
    scheduler.spins.progress();
    if (influence == null) {
      influence = "thread \"" + task.name() + "\" " + how + " at " + task.programSite;
    }
  }

  /** Nothing can run. Waits in real time if that may help, and returns whether to look again. */
  boolean await() {
    if (waiters.isEmpty() && activities.isEmpty() && !posted) {
      return false;
    }
    Clock clock = scheduler.clock;
    long start = System.nanoTime();
    long modelStart = clock.now;
    while (!scheduler.isAskedToStop()) {
      boolean active = activities.stream().anyMatch(BooleanSupplier::getAsBoolean);
      // Taken first, so that the poll which finds nothing comes after the time has passed.
      long elapsed = System.nanoTime() - start;
      poll();
      if (scheduler.candidates.size() > 0) {
        if (active) {
          influenced(scheduler.candidates.get(0), "waited for real input or output");
        }
        return true;
      }
      if (clock.hasTimers()) {
        long jump = clock.next() - modelStart;
        long grace = Math.max(LOOPBACK_NANOS, Math.min(jump / LOOPBACK_SHARE, MAX_LOOPBACK_NANOS));
        if (active ? elapsed >= jump : waiters.isEmpty() || elapsed >= grace) {
          return false;
        }
      } else if (!active
          && waiters.stream().allMatch(waiter -> waiter.task.daemon)
          && (waiters.isEmpty() || elapsed > patience / 10)) {
        return false;
      } else if (elapsed > patience) {
        Ending deadlock = new Diagnosis(scheduler.threads.all()).cycle();
        scheduler.stop(
            deadlock != null
                ? deadlock
                : Ending.inconclusive(
                    "nothing can run until real input or output arrives, and none came; the option 'patience' sets how long to wait"));
        return true;
      }
      LockSupport.parkNanos(POLL_NANOS);
      waited += POLL_NANOS;
    }
    return true;
  }
}
