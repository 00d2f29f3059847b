package dev.serialize.it.differential;

import dev.serialize.it.differential.Program.Declaration;
import dev.serialize.it.differential.Reference.Rule;
import dev.serialize.it.differential.Statement.Act;
import dev.serialize.it.differential.Statement.Action;
import dev.serialize.it.differential.World.Stage;
import java.util.ArrayList;
import java.util.List;

/** The initialization of classes, from JLS 12.4.2, whose steps the comments number. */
final class InitializationRules {
  /** Step 11. */
  private static final String FAILED = "ExceptionInInitializerError(IllegalStateException)";

  /** Step 5. The JLS names no cause; this one is HotSpot's. */
  private static final String FAILED_EARLIER = "NoClassDefFoundError(ExceptionInInitializerError)";

  private InitializationRules() {}

  static void use(Turn turn, Act act) {
    turn.may(next -> next.push(turn.thread(), List.of(new Initialize(act.target()), new Use(act))));
  }

  static void fail(Turn turn) {
    turn.may(next -> next.push(turn.thread(), new Throw(FAILED)));
  }

  /** The class whose initialization the thread began last and has not ended, if there is one. */
  static int innermost(World world, int thread) {
    return world.stage.length == 0
        ? World.NOBODY
        : world
            .steps(thread)
            .filter(Complete.class::isInstance)
            .mapToInt(step -> ((Complete) step).type)
            .findFirst()
            .orElse(World.NOBODY);
  }

  private record Initialize(int type) implements Rule {
    @Override
    public void apply(Turn turn) {
      switch (turn.world().stage[type]) {
        case IN_PROGRESS -> {
          // Steps 2 and 3: block, unless the request is recursive.
          if (turn.world().initializer[type] == turn.thread()) {
            turn.may(next -> {});
          }
        }
        case INITIALIZED -> turn.may(next -> {});
        case ERRONEOUS -> turn.may(next -> next.push(turn.thread(), new Throw(FAILED_EARLIER)));
        case UNINITIALIZED -> turn.may(next -> begin(turn.program(), next, turn.thread()));
      }
    }

    /** Steps 6 to 9. */
    private void begin(Program program, World world, int thread) {
      world.stage[type] = Stage.IN_PROGRESS;
      world.initializer[type] = thread;
      Declaration declared = program.types().get(type);
      List<Step> steps = new ArrayList<>();
      if (declared.kind() == Declaration.Kind.CLASS) {
        declared.parents().forEach(parent -> addParent(program, parent, steps));
      }
      steps.addAll(declared.initializer());
      steps.add(new Complete(type));
      world.push(thread, steps);
    }

    /** Step 7: the superclass, and the interfaces with a default method, each after its own. */
    private static void addParent(Program program, int parent, List<Step> steps) {
      Declaration declared = program.types().get(parent);
      if (declared.kind() != Declaration.Kind.CLASS) {
        declared.parents().forEach(above -> addParent(program, above, steps));
      }
      if (declared.kind() != Declaration.Kind.INTERFACE) {
        steps.add(new Initialize(parent));
      }
    }
  }

  /** Step 10. */
  private record Complete(int type) implements Rule {
    @Override
    public void apply(Turn turn) {
      turn.may(
          next -> {
            next.value[type] = turn.program().types().get(type).initializer().isEmpty() ? 0 : 1;
            next.stage[type] = Stage.INITIALIZED;
            next.initializer[type] = World.NOBODY;
          });
    }
  }

  private record Use(Act act) implements Rule {
    @Override
    public void apply(Turn turn) {
      turn.maySee(
          act.action() == Action.READ_STATIC ? turn.world().value[act.target()] : Outcome.DONE);
    }
  }

  /**
   * Steps 7 and 12: an error makes each class in progress erroneous in turn, until it reaches the
   * thread's own statement, which catches it. No initializer throws while it holds a monitor.
   */
  private record Throw(String error) implements Rule {
    @Override
    public void apply(Turn turn) {
      int thread = turn.thread();
      int type = innermost(turn.world(), thread);
      if (type == World.NOBODY) {
        turn.maySee(error, next -> next.pop(thread));
        return;
      }
      turn.may(
          next -> {
            while (innermost(next, thread) == type) {
              next.pop(thread);
            }
            next.stage[type] = Stage.ERRONEOUS;
            next.initializer[type] = World.NOBODY;
            next.push(thread, this);
          });
    }
  }
}
