package dev.serialize.internal.model;

import java.util.ArrayList;
import java.util.List;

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
        // It may wait for a time that we cannot know: let it look at growing intervals.
        scheduler.clock.set(task, 1000 + (scheduler.clock.now - turn.idleSince) / 16);
        scheduler.emit(task, Op.TIME, null, 1, site);
      }
    }
    scheduler.await(task);
    resting.remove(task);
    scheduler.emit(task, Op.SPIN, null, 0, site);
    beginTurn(turn, turn.loop);
  }

  private void beginTurn(Turn turn, int loop) {
    turn.count++;
    turn.loop = loop;
    turn.clean = true;
    turn.slept = false;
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
