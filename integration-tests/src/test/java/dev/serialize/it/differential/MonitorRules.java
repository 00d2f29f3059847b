package dev.serialize.it.differential;

import dev.serialize.it.differential.Reference.Rule;
import dev.serialize.it.differential.Statement.Act;
import dev.serialize.it.differential.Statement.Action;
import dev.serialize.it.differential.Statement.Timeout;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Monitors and wait sets, from JLS 17.1 and 17.2. */
final class MonitorRules {
  /** What removed a thread from a wait set. */
  private enum Cause {
    NOTIFY,
    NOTIFY_ALL,
    INTERRUPT,
    TIMEOUT
  }

  private MonitorRules() {}

  static void enter(Turn turn, int monitor, List<? extends Step> body) {
    if (turn.canLock(monitor)) {
      turn.may(
          next -> {
            next.owner[monitor] = turn.thread();
            next.holds[monitor]++;
            next.push(turn.thread(), new Exit(monitor));
            next.push(turn.thread(), body);
          });
    }
  }

  private record Exit(int monitor) implements Rule {
    @Override
    public void apply(Turn turn) {
      turn.may(
          next -> next.owner[monitor] = --next.holds[monitor] == 0 ? World.NOBODY : turn.thread());
    }
  }

  /** 17.2.1, for a wait or for the join that makes it. The thread holds the monitor. */
  static void await(Turn turn, int monitor, Act act) {
    turn.mayBeInterrupted();
    if (!turn.isInterrupted()) {
      turn.may(
          next -> {
            next.push(turn.thread(), new Waiting(monitor, next.holds[monitor], act));
            next.owner[monitor] = World.NOBODY;
            next.holds[monitor] = 0;
          });
    }
  }

  /**
   * The next step of a thread in a wait set. To leave it for an interrupt is a step of its own,
   * since by 17.2.4 a notification that comes later may be deemed to have come first.
   */
  record Waiting(int monitor, int holds, Act act) implements Rule {
    @Override
    public void apply(Turn turn) {
      if (turn.isInterrupted()) {
        turn.may(next -> next.push(turn.thread(), new Relock(this, Cause.INTERRUPT)));
      }
      if (act.timeout() == Timeout.SHORT) {
        turn.may(
            next -> {
              next.late = true;
              next.push(turn.thread(), new Relock(this, Cause.TIMEOUT));
            });
      }
    }
  }

  private record Relock(Waiting waited, Cause cause) implements Rule {
    @Override
    public void apply(Turn turn) {
      if (!turn.canLock(waited.monitor)) {
        return;
      }
      int thread = turn.thread();
      Consumer<World> lock =
          next -> {
            next.owner[waited.monitor] = thread;
            next.holds[waited.monitor] = waited.holds;
          };
      if (cause != Cause.INTERRUPT) {
        if (waited.act.action() == Action.JOIN) {
          turn.may(lock.andThen(next -> next.push(thread, ThreadRules.afterWait(waited.act))));
        } else {
          turn.maySee(Outcome.DONE, lock);
        }
      }
      if (turn.isInterrupted()) {
        Consumer<World> clear = lock.andThen(next -> next.interrupted[thread] = false);
        // 17.2.4: a notification must not be lost to an interrupt.
        for (Consumer<World> passOn :
            cause == Cause.NOTIFY ? waysToNotify(turn.world(), waited.monitor) : nothing()) {
          turn.maySee(Turn.INTERRUPTED, clear.andThen(passOn));
        }
      }
    }
  }

  /** 17.2.2: there is no guarantee about which thread is selected. */
  static void notifyOne(Turn turn, int monitor) {
    waysToNotify(turn.world(), monitor).forEach(effect -> turn.maySee(Outcome.DONE, effect));
  }

  static void wakeAll(World world, int monitor) {
    waitSet(world, monitor).forEach(waiter -> remove(world, waiter, Cause.NOTIFY_ALL));
  }

  private static List<Consumer<World>> waysToNotify(World world, int monitor) {
    List<Consumer<World>> ways =
        waitSet(world, monitor).stream()
            .<Consumer<World>>map(waiter -> next -> remove(next, waiter, Cause.NOTIFY))
            .toList();
    return ways.isEmpty() ? nothing() : ways;
  }

  private static List<Consumer<World>> nothing() {
    return List.of(next -> {});
  }

  private static List<Integer> waitSet(World world, int monitor) {
    return IntStream.range(0, world.threads())
        .filter(thread -> world.next(thread) instanceof Waiting wait && wait.monitor == monitor)
        .boxed()
        .toList();
  }

  private static void remove(World world, int waiter, Cause cause) {
    Waiting waited = (Waiting) world.next(waiter);
    world.pop(waiter);
    world.push(waiter, new Relock(waited, cause));
  }
}
