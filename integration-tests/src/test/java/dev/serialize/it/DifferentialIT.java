package dev.serialize.it;

import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.serialize.it.differential.Comparison;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Serialize does all that a plain JVM does with generated programs, and only what the JLS allows.
 */
@Tag("ci")
class DifferentialIT {
  /** A change to the generator gives these other programs, and they must then be chosen anew. */
  private static final List<Long> SEEDS =
      List.of(
          2814L, // A cycle of initializers through a class that has none.
          1026L, // The same, through an interface with a default method.
          54L, // The cause of the error for a class whose initializer failed.
          390L, // An interface that reads its own field before it is set.
          4L, // A deadline that passes while no timer is set.
          25L, // A waiter that is interrupted and then notified.
          109L, // The same, with notify instead of notifyAll.
          398L, // A timed join of a thread that holds its own monitor.
          38L, // The monitor of a virtual thread.
          446L, // A join before the start.
          63L, // An unpark before the start.
          15L, // A park until the earliest deadline.
          65L, // The state of a thread in an endless sleep.
          1032L, // A timeout before another thread's first step.
          501L, // An executor that is shut down between two tasks.
          23L, // Accesses in several modes.
          7L, // A read-write lock.
          8L); // A semaphore.

  private static final int TRIALS = 200;

  @ParameterizedTest
  @MethodSource("dev.serialize.it.Jdk#oldestAndNewest")
  void outcomesAgree(Jdk jdk) {
    String mismatches =
        Differential.compare(jdk, SEEDS, TRIALS).stream()
            .filter(each -> !each.mismatches().isEmpty() || each.plainOutcomes() == 0)
            .map(Comparison::toString)
            .collect(Collectors.joining("\n"));
    assertTrue(mismatches.isEmpty(), mismatches);
  }
}
