package dev.serialize.it.differential;

import static dev.serialize.it.differential.Statement.OBJECTS;

import dev.serialize.it.differential.Reference.Rule;
import dev.serialize.it.differential.Statement.Act;
import dev.serialize.it.differential.Statement.Action;
import dev.serialize.it.differential.Statement.Timeout;
import dev.serialize.it.differential.World.Life;
import dev.serialize.it.differential.World.Permit;
import java.util.List;
import java.util.function.Consumer;

/** The life of threads, from the Javadoc of {@code Thread} and {@code LockSupport}. */
final class ThreadRules {
  private ThreadRules() {}

  /** The JDK starts a platform thread under that thread's monitor. */
  record Start(int worker) implements Rule {
    @Override
    public void apply(Turn turn) {
      if (turn.isVirtual(worker) || turn.canLock(OBJECTS + worker)) {
        turn.may(next -> next.life[worker] = Life.ALIVE);
      }
    }
  }

  /** As a platform thread terminates, its {@code notifyAll} is invoked, which needs its monitor. */
  record End() implements Rule {
    @Override
    public void apply(Turn turn) {
      int thread = turn.thread();
      if (turn.isVirtual(thread)) {
        turn.may(next -> next.life[thread] = Life.ENDED);
      } else if (turn.canLock(OBJECTS + thread)) {
        turn.may(
            next -> {
              next.life[thread] = Life.ENDED;
              MonitorRules.wakeAll(next, OBJECTS + thread);
            });
      }
    }
  }

  static void interrupt(Turn turn, int target) {
    turn.maySee(
        Outcome.DONE,
        next -> {
          next.interrupted[target] = true;
          // It ends a park, and the JVM does that with a permit which can outlast the status.
          mayGrant(next, target);
        });
    if (turn.world().life[target] != Life.ALIVE) {
      // To interrupt a thread that is not alive need not have any effect.
      turn.maySee(Outcome.DONE);
    }
  }

  static void unpark(Turn turn, int target) {
    boolean started = turn.world().life[target] != Life.NEW;
    turn.maySee(
        Outcome.DONE, next -> next.permit[target] = started ? Permit.PRESENT : Permit.EITHER);
  }

  private static void mayGrant(World world, int thread) {
    if (world.permit[thread] == Permit.ABSENT) {
      world.permit[thread] = Permit.EITHER;
    }
  }

  /** To join a platform thread is a loop of waits on it, conditioned on its being alive. */
  static void join(Turn turn, Act act) {
    if (!turn.isVirtual(act.target())) {
      MonitorRules.enter(turn, OBJECTS + act.target(), List.of(new JoinLoop(act, false)));
    } else if (turn.world().life[act.target()] == Life.ALIVE) {
      block(turn, act);
    } else {
      endJoin(turn, next -> {});
    }
  }

  static Step afterWait(Act join) {
    return new JoinLoop(join, true);
  }

  private record JoinLoop(Act act, boolean waited) implements Rule {
    @Override
    public void apply(Turn turn) {
      if (turn.world().life[act.target()] != Life.ALIVE) {
        endJoin(turn, next -> {});
        return;
      }
      MonitorRules.await(turn, OBJECTS + act.target(), act);
      if (waited && act.timeout() == Timeout.SHORT) {
        endJoin(turn, next -> next.late = true);
      }
    }
  }

  /** The main thread observes nothing of its joins. */
  private static void endJoin(Turn turn, Consumer<World> effect) {
    if (turn.thread() == turn.program().workers().size()) {
      turn.may(effect);
    } else {
      turn.maySee(Outcome.DONE, effect);
    }
  }

  /** Begins a park, a sleep, or the join of a virtual thread. */
  static void block(Turn turn, Act act) {
    turn.may(next -> next.push(turn.thread(), new Blocked(act)));
  }

  private record Blocked(Act act) implements Rule {
    @Override
    public void apply(Turn turn) {
      switch (act.action()) {
        case SLEEP -> sleep(turn);
        case JOIN -> joinVirtual(turn);
        default -> park(turn);
      }
    }

    private void sleep(Turn turn) {
      // A virtual thread sleeps by parking, and then gives itself a permit in case it used one.
      Consumer<World> wake =
          turn.isVirtual(turn.thread()) ? next -> mayGrant(next, turn.thread()) : next -> {};
      turn.mayBeInterrupted();
      if (act.timeout() == Timeout.SHORT) {
        turn.maySee(Outcome.DONE, wake.andThen(next -> next.late = true));
      }
    }

    /** This parks too, and so may use up a permit or leave one. */
    private void joinVirtual(Turn turn) {
      Consumer<World> wake = next -> next.permit[turn.thread()] = Permit.EITHER;
      if (turn.isInterrupted()) {
        turn.maySee(
            Turn.INTERRUPTED, wake.andThen(next -> next.interrupted[turn.thread()] = false));
      }
      if (turn.world().life[act.target()] == Life.ENDED) {
        endJoin(turn, wake);
      } else if (act.timeout() == Timeout.SHORT) {
        endJoin(turn, wake.andThen(next -> next.late = true));
      }
    }

    private void park(Turn turn) {
      int thread = turn.thread();
      Permit permit = turn.world().permit[thread];
      if (permit != Permit.ABSENT) {
        turn.maySee(Outcome.DONE, next -> next.permit[thread] = Permit.ABSENT);
      }
      if (permit == Permit.EITHER) {
        // Without this a thread that may have no permit would never count as stuck.
        turn.may(
            next -> {
              next.permit[thread] = Permit.ABSENT;
              next.push(thread, this);
            });
      }
      if (turn.isInterrupted()
          || act.timeout() == Timeout.PAST
          || act.timeout() == Timeout.LONG_AGO) {
        turn.maySee(Outcome.DONE);
      }
      if (act.timeout() == Timeout.SHORT) {
        // The next millisecond of the wall clock can be any part of a millisecond away.
        turn.maySee(Outcome.DONE, next -> next.late |= act.action() == Action.PARK);
      }
    }
  }

  static void getState(Turn turn, int target) {
    Step step = turn.world().next(target);
    Act act =
        step instanceof MonitorRules.Waiting waiting
            ? waiting.act()
            : step instanceof Blocked blocked ? blocked.act : null;
    if (act != null) {
      turn.maySee(
          act.timeout() == Timeout.NONE ? Thread.State.WAITING : Thread.State.TIMED_WAITING);
    } else {
      turn.maySee(turn.world().life[target] == Life.ENDED ? Thread.State.TERMINATED : "active");
    }
  }
}
