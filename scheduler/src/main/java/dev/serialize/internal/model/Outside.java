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

  /** The doors are polled once in so many steps, and whenever nothing can run. */
  private static final int STEPS_PER_POLL = 64;

  /** Before a jump of the clock, a first visitor gets this part of the jump in real time. */
  private static final long VISITOR_SHARE = 200;

  private static final long MAX_VISITOR_NANOS = 50_000_000;

  /** While timers keep a run going, it waits for input for so many times its patience. */
  private static final int SILENCES = 6;

  private static final Ending NO_INPUT =
      Ending.inconclusive(
          "the run waits for real input or output, and none came; the option 'patience' sets how long to wait");

  /** The sockets through which a peer outside the run can reach the modelled network. */
  public interface Doors {
    /** Whether the task waits on one. */
    boolean isAwaitedBy(Task task);

    /** The tasks that wait on one which has something for them. */
    List<Task> poll();
  }

  private record Waiter(Task task, BooleanSupplier ready) {}

  /** A wake-up by a thread that is not ours, or with {@link Op#READY} an action to run for it. */
  private record Post(Op op, Object target) {}

  private final Scheduler scheduler;
  private final List<Waiter> waiters = new ArrayList<>(0);
  private final List<BooleanSupplier> activities = new ArrayList<>(0);
  private @Nullable Queue<Post> inbox;
  private volatile boolean posted;
  private long patience = TimeUnit.SECONDS.toNanos(10);
  private long waited;
  private @Nullable Doors doors;

  /** Real time spent waiting since input last came. */
  private long silence;

  /** The same, for a first visitor. */
  private long unvisited;

  /** Null unless a visitor is welcome. It runs before a long wait for one. */
  private @Nullable Runnable onLongWait;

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

  /** Has the action run between two steps. Any thread may call this. */
  public void post(Runnable action) {
    post(Op.READY, action);
  }

  public void watch(Doors opened) {
    doors = opened;
  }

  /** Lets the run wait for a first peer from outside, for as long as its patience lasts. */
  public void welcome(Runnable beforeLongWait) {
    onLongWait = beforeLongWait;
  }

  /** Whether input from outside could end the task's wait. */
  public boolean mayWake(Task task) {
    return task.op == Op.IO || doors != null && doors.isAwaitedBy(task) && isActive();
  }

  private boolean isActive() {
    return activities.stream().anyMatch(BooleanSupplier::getAsBoolean);
  }

  private boolean isAwaitedAtDoor() {
    return doors != null && scheduler.threads.all().stream().anyMatch(doors::isAwaitedBy);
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
      pause();
      poll();
    }
  }

  boolean needsAttention() {
    return posted || !waiters.isEmpty() || doors != null && scheduler.steps() % STEPS_PER_POLL == 0;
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
        silence = 0;
      }
    }
    for (Task task : doors == null ? List.<Task>of() : doors.poll()) {
      scheduler.rouse(task);
      silence = 0;
      influenced(task, "waited for real input or output");
    }
  }

  private void deliver(Post post) {
    if (post.op == Op.READY) {
      ((Runnable) post.target).run();
      influenced(scheduler.current(), "was running when a thread outside the run woke a selector");
      return;
    }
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
    noteInfluence(task, how, task.programSite);
  }

  /** Notes that something outside has had a say in what the task does. */
  public void noteInfluence(Task task, String how, Site site) {
    if (influence == null) {
      influence = "thread \"" + task.name() + "\" " + how + (site.inProgram ? " at " + site : "");
    }
  }

  /** Nothing can run. Waits in real time if that may help, and returns whether to look again. */
  boolean await() {
    if (waiters.isEmpty() && activities.isEmpty() && doors == null && !posted) {
      return false;
    }
    Clock clock = scheduler.clock;
    long jump = clock.hasTimers() ? clock.next() - clock.now : Scheduler.FOREVER;
    long start = System.nanoTime();
    while (!scheduler.isAskedToStop()) {
      boolean active = isActive();
      // Taken first, so that the poll which finds nothing comes after the time has passed.
      long elapsed = System.nanoTime() - start;
      poll();
      if (scheduler.candidates.size() > 0) {
        if (active) {
          influenced(scheduler.candidates.get(0), "waited for real input or output");
        }
        return true;
      } else if (!active) {
        return awaitVisitor(
            clock.hasTimers() ? Math.min(jump / VISITOR_SHARE, MAX_VISITOR_NANOS) : jump);
      } else if (elapsed >= jump) {
        return false;
      } else if (clock.hasTimers() ? silence / SILENCES > patience : elapsed > patience) {
        Ending deadlock = new Diagnosis(scheduler.threads.all()).cycle();
        scheduler.stop(deadlock != null ? deadlock : NO_INPUT);
        return true;
      }
      long paused = pause();
      silence += !waiters.isEmpty() || isAwaitedAtDoor() ? paused : 0;
    }
    return true;
  }

  /**
   * Gives a first peer from outside so much real time, if one is welcome. Returns whether it came.
   */
  public boolean awaitVisitor(long nanos) {
    if (onLongWait == null || unvisited >= patience || !isAwaitedAtDoor()) {
      return false;
    } else if (nanos == Scheduler.FOREVER) {
      if (new Diagnosis(scheduler.threads.all()).cycle() != null) {
        return false;
      }
      onLongWait.run();
    }
    int enabled = scheduler.candidates.size();
    long before = unvisited;
    while (unvisited < patience
        && unvisited - before + POLL_NANOS <= nanos
        && scheduler.candidates.size() == enabled
        && !scheduler.isAskedToStop()) {
      unvisited += pause();
      poll();
    }
    return scheduler.candidates.size() > enabled || scheduler.isAskedToStop();
  }

  /** Returns the real time that it took. */
  private long pause() {
    long start = System.nanoTime();
    LockSupport.parkNanos(POLL_NANOS);
    waited += POLL_NANOS;
    return System.nanoTime() - start;
  }
}
