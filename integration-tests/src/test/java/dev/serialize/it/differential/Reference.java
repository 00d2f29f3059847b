package dev.serialize.it.differential;

import dev.serialize.it.differential.Statement.Act;
import dev.serialize.it.differential.Statement.Action;
import dev.serialize.it.differential.Statement.Synchronized;
import dev.serialize.it.differential.Statement.Unless;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/**
 * An interpreter that lists every outcome that the JLS and the Javadoc allow a program, by visiting
 * all its states. It shares no code with Serialize.
 *
 * <p>It leaves out wake-ups that have no cause at all, as Serialize does by default: with them
 * nearly any outcome would be allowed.
 */
final class Reference {
  /** A step that exists only in the interpreter, and has its rule with it. */
  interface Rule extends Step {
    void apply(Turn turn);
  }

  private Reference() {}

  /** The program must not use the library. */
  static Set<String> outcomes(Program program) {
    Set<String> outcomes = new TreeSet<>();
    Set<World> seen = new HashSet<>();
    Deque<World> open = new ArrayDeque<>(List.of(first(program)));
    while (!open.isEmpty()) {
      World world = open.pop();
      List<World> results = new ArrayList<>();
      for (int thread = 0; thread < world.threads(); thread++) {
        if (world.life[thread] == World.Life.ALIVE && world.next(thread) != null) {
          take(new Turn(program, world, thread, results), world.next(thread));
        }
      }
      if (results.isEmpty()) {
        outcomes.add(world.outcome());
      }
      results.stream().filter(seen::add).forEach(open::push);
    }
    return outcomes;
  }

  private static World first(Program program) {
    int main = program.workers().size();
    World world = new World(main + 1, Statement.OBJECTS + main, program.types().size());
    world.life[main] = World.Life.ALIVE;
    world.push(main, (Rule) turn -> turn.maySee(Outcome.END));
    for (int worker = main - 1; worker >= 0; worker--) {
      world.push(worker, new ThreadRules.End());
      world.push(worker, program.workers().get(worker).body());
      world.push(main, new Act(Action.JOIN, worker));
    }
    for (int worker = main - 1; worker >= 0; worker--) {
      world.push(main, new ThreadRules.Start(worker));
    }
    return world;
  }

  private static void take(Turn turn, Step step) {
    if (step instanceof Rule rule) {
      rule.apply(turn);
    } else if (step instanceof Synchronized block) {
      MonitorRules.enter(turn, block.monitor(), block.body());
    } else if (step instanceof Unless unless) {
      turn.may(
          next -> next.push(turn.thread(), next.flags[unless.flag()] ? List.of() : unless.body()));
    } else {
      act(turn, (Act) step);
    }
  }

  private static void act(Turn turn, Act act) {
    World world = turn.world();
    int target = act.target();
    switch (act.action()) {
      case WAIT -> MonitorRules.await(turn, target, act);
      case NOTIFY -> MonitorRules.notifyOne(turn, target);
      case NOTIFY_ALL -> turn.maySee(Outcome.DONE, next -> MonitorRules.wakeAll(next, target));
      case INTERRUPT -> ThreadRules.interrupt(turn, target);
      case IS_INTERRUPTED -> turn.maySee(world.interrupted[target]);
      case CLEAR_INTERRUPT ->
          turn.maySee(turn.isInterrupted(), next -> next.interrupted[turn.thread()] = false);
      case JOIN -> ThreadRules.join(turn, act);
      case IS_ALIVE -> turn.maySee(world.life[target] == World.Life.ALIVE);
      case GET_STATE -> ThreadRules.getState(turn, target);
      case PARK, PARK_UNTIL, SLEEP -> ThreadRules.block(turn, act);
      case UNPARK -> ThreadRules.unpark(turn, target);
      case READ_CLOCK -> {
        // Nothing bounds how long a thread takes between two steps.
        turn.maySee("late", next -> next.late = true);
        if (!world.late) {
          turn.maySee("early");
        }
      }
      case SET_FLAG -> turn.maySee(Outcome.DONE, next -> next.flags[target] = true);
      case READ_FLAG -> turn.maySee(world.flags[target]);
      case INCREMENT -> turn.maySee(world.counter + 1, next -> next.counter++);
      case COMPARE_AND_SET ->
          turn.maySee(
              world.counter == 0, next -> next.counter = next.counter == 0 ? 10 : next.counter);
      case NEW, READ_STATIC, CALL_STATIC -> InitializationRules.use(turn, act);
      case THROW -> InitializationRules.fail(turn);
    }
  }
}
