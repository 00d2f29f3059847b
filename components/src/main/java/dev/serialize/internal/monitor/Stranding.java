package dev.serialize.internal.monitor;

import dev.serialize.internal.model.FailureKind;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Looks for a waiter that could go on, and that no sequence of calls wakes. It could go on if a new
 * call like its own returns at once, or if only an interrupt of another call has left it stuck.
 */
final class Stranding {
  /** Begins the key of such a violation. */
  static final String KEY = "stranded ";

  /** Runs in which to look for calls that wake one waiter. Beyond them nothing is said of it. */
  private static final int MAX_RUNS = 3000;

  /** Waiters for which that is done, the nearest first. */
  private static final int MAX_SUSPECTS = 60;

  private record Suspect(PathResult at, int thread, String operation) {}

  private final StateSearch.PathRunner runner;
  private final int many;
  private final List<Suspect> suspects = new ArrayList<>();

  Stranding(StateSearch.PathRunner runner, int many) {
    this.runner = runner;
    this.many = many;
  }

  /** Takes note of the waiters of a state whose operation passes the test. */
  void suspect(PathResult at, Predicate<String> couldGoOn) {
    at.waiters.forEach(
        (thread, operation) -> {
          Suspect suspect = new Suspect(at, thread, operation);
          if (suspects.size() < MAX_SUSPECTS
              && couldGoOn.test(operation)
              && !suspects.contains(suspect)) {
            suspects.add(suspect);
          }
        });
  }

  /** Returns the first of the suspects that is stranded, or null, and forgets them all. */
  StateSearch.@Nullable Counterexample find() {
    Suspect found = suspects.stream().filter(this::isStranded).findFirst().orElse(null);
    suspects.clear();
    return found == null
        ? null
        : new StateSearch.Counterexample(
            violation(found.thread, found.operation, found.at.path, found.at.story), found.at.path);
  }

  /**
   * Searches from the suspect's own path, since a state of the graph stands for other paths too.
   */
  private boolean isStranded(Suspect suspect) {
    Set<String> seen = new HashSet<>();
    Deque<PathResult> open = new ArrayDeque<>(List.of(suspect.at));
    int runs = 0;
    while (!open.isEmpty()) {
      PathResult from = open.remove();
      Deque<Turn> moves = new ArrayDeque<>(from.onward);
      if (!from.someoneWoken && from.paused == 0) {
        moves.addAll(from.calls);
      }
      while (!moves.isEmpty()) {
        if (++runs > MAX_RUNS || !runner.limit().isEmpty()) {
          return false;
        }
        Turn move = moves.remove();
        List<Turn> path = new ArrayList<>(from.path);
        path.add(move);
        PathResult to = runner.walk(new PathDriver.Goal(path, ""));
        if (to.state == null || !to.inCalls.contains(suspect.thread)) {
          return false;
        }
        moves.addAll(StateSearch.otherChoices(move, to.alternatives));
        if (!to.futile && seen.add(to.key(many, true))) {
          open.add(to);
        }
      }
    }
    return true;
  }

  static PathViolation violation(
      int thread, String operation, List<Turn> path, List<String> story) {
    Turn interrupt = path.stream().filter(Turn::interrupts).findFirst().orElse(null);
    String message =
        "thread "
            + thread
            + " waits in "
            + operation
            + ", and no sequence of calls wakes it"
            + (interrupt == null
                ? ", though a new call of " + operation + " returns at once"
                : "; the interrupt of thread "
                    + interrupt.thread()
                    + " has left the object in a state that it never has otherwise");
    return new PathViolation(
        FailureKind.DORMANCY,
        true,
        operation,
        KEY + thread + " " + operation,
        message,
        List.copyOf(story));
  }
}
