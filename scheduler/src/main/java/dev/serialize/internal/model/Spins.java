package dev.serialize.internal.model;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/**
 * Busy waits. The rewriter marks the loops that carry nothing from one turn to the next in local
 * variables, and every write. A turn of such a loop that wrote nothing is <em>idle</em>: it will
 * repeat until another thread changes something, so its thread rests until then. When only resting
 * threads are left, that is a livelock.
 */
public final class Spins {
  /** Idle turns after which a loop that sleeps or counts its turns rests too. */
  private static final int POLLS = 1000;

  /**
   * Extra turns before resting threads are given up, first together and then each alone: one may
   * have seen another's brief lock.
   */
  private static final int LAST_TURNS = 2;

  /** The model time after which a loop is no longer taken to wait for a time. */
  private static final long CENTURY = TimeUnit.DAYS.toNanos(36_500);

  /** A thread's current turn of a loop. */
  static final class Turn {
    int count;
    int loop;
    boolean clean;
    boolean slept;
    boolean readClock;
    long epoch;
    int idle;
    long idleSince;

    boolean readClockBefore;
    boolean everReadClock;

    /** Whether it has polled since the time was last moved on for that. */
    boolean polled;
  }

  private final Scheduler scheduler;
  private final List<Task> resting = new ArrayList<>(0);

  /** Counts the steps of threads that were not idle. */
  private long epoch;

  private int lastTurns;

  Spins(Scheduler scheduler) {
    this.scheduler = scheduler;
  }

  /** The task has written something. */
  public void changed(Task task) {
    task.turn.clean = false;
    task.turn.idle = 0;
  }

  public void readClock(Task task) {
    task.turn.readClock = true;
    task.turn.everReadClock = true;
  }

  /** The task is at a loop's head. If its last turn was idle, the caller must {@link #spin}. */
  public boolean endTurn(Task task, int loop) {
    if (task.turn.loop == loop && task.turn.clean) {
      return true;
    }
    task.turn.idle = 0;
    beginTurn(task.turn, loop);
    return false;
  }

  /** The switch point after an idle turn. */
  public void spin(Task task, boolean counts, Site site) {
    Turn turn = task.turn;
    if (turn.idle++ == 0) {
      turn.idleSince = scheduler.clock.now;
    }
    task.announce(Op.SPIN, null, 0, site);
    boolean keepsPolling =
        turn.idle < POLLS
            && (turn.slept && turn.readClock
                || (turn.slept || counts) && !scheduler.rules.mode().searches());
    if (turn.epoch == epoch && !keepsPolling) {
      scheduler.candidates.remove(task);
      resting.add(task);
      if (turn.readClock) {
        scheduler.clock.set(task, interval(turn.idleSince));
        scheduler.emit(task, Op.TIME, null, Detail.SETS_TIMER.value(), site);
      }
    }
    scheduler.await(task);
    resting.remove(task);
    scheduler.emit(task, Op.SPIN, null, 0, site);
    beginTurn(turn, turn.loop);
  }

  /** The task is in a loop that it will never leave, and that no other thread can notice. */
  public void hang(Task task, Site site) {
    task.loopsForEver = true;
    while (true) {
      task.announce(Op.SPIN, null, 0, site);
      scheduler.candidates.remove(task);
      scheduler.await(task);
    }
  }

  /** Whether the passing of time could end the loop in which the task has just made a turn. */
  public boolean mayWaitForTime(Task task) {
    return !task.isProcess
        && task.atomic == 0
        && !scheduler.processes.isUsed()
        && scheduler.clock.now < CENTURY
        && (scheduler.clock.hasTimers() || task.turn.everReadClock);
  }

  /**
   * The switch point after a turn that wrote, but left all as it has been since the given time.
   * Once that holds for every thread that can run, nothing changes but the time, which therefore
   * passes ever faster.
   */
  public void polled(Task task, long since, Site site) {
    task.turn.polled = true;
    Candidates candidates = scheduler.candidates;
    boolean all = true;
    for (int i = 0; i < candidates.size(); i++) {
      all &= candidates.get(i).turn.polled || candidates.get(i).isIdle();
    }
    if (all) {
      for (int i = 0; i < candidates.size(); i++) {
        candidates.get(i).turn.polled = false;
      }
      Clock clock = scheduler.clock;
      long jump = interval(since);
      scheduler.advanceTo(
          clock.after(
              clock.hasTimers() ? Math.max(0, Math.min(jump, clock.next() - clock.now)) : jump));
    }
    scheduler.threads.giveWay(task, Op.LOOP, site);
  }

  /** A thread may wait for a time that we cannot know, so it looks at growing intervals. */
  private long interval(long since) {
    return 1000 + (scheduler.clock.now - since) / 16;
  }

  private void beginTurn(Turn turn, int loop) {
    turn.count++;
    turn.loop = loop;
    turn.clean = true;
    turn.slept = false;
    turn.readClockBefore = turn.readClock;
    turn.readClock = false;
    turn.epoch = epoch;
  }

  void stepEnded(Task task) {
    if (task.turn.idle == 0) {
      if (task.turn.epoch == epoch) {
        task.turn.epoch++;
      }
      progress();
    }
  }

  /** Something has happened that a resting thread may be waiting for. */
  void progress() {
    epoch++;
    lastTurns = 0;
    if (!resting.isEmpty()) {
      wakeAll();
    }
  }

  boolean anyRests() {
    return !resting.isEmpty();
  }

  boolean giveAnotherTurn() {
    if (resting.isEmpty()
        || lastTurns >= LAST_TURNS * (resting.size() == 1 ? 1 : 1 + resting.size())) {
      return false;
    }
    if (lastTurns++ < LAST_TURNS) {
      wakeAll();
    } else {
      // Together they may keep failing on each other's locks, where one alone gets through.
      scheduler.rouse(resting.remove(0));
    }
    return true;
  }

  private void wakeAll() {
    for (Task task : resting) {
      scheduler.rouse(task);
    }
    resting.clear();
  }
}
