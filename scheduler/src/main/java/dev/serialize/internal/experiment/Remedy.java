package dev.serialize.internal.experiment;

import dev.serialize.internal.model.Candidates;
import dev.serialize.internal.model.Choice;
import dev.serialize.internal.model.Listener;
import dev.serialize.internal.model.Task;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Takes a suspected cause out of one run, by overruling its strategy. It may listen to the run too.
 */
public interface Remedy extends Listener {
  Remedy NONE = new Remedy() {};

  /**
   * Returns who takes the next step, given whom the strategy wants; null to end the run, which has
   * then not failed.
   */
  default @Nullable Task steer(Candidates candidates, Task wanted) {
    return wanted;
  }

  /** Whether a choice of this kind may depart from its default. */
  default boolean allows(Choice.Topic kind) {
    return true;
  }

  /** See {@link Strategy#rescue}. */
  default boolean rescue() {
    return false;
  }

  @Override
  default boolean needsEveryShadow() {
    return false;
  }

  /** The candidate with the lowest id that passes the test, but not the clock; or null. */
  static @Nullable Task anyThread(Candidates candidates, Predicate<Task> test) {
    return candidates.sorted().stream()
        .filter(task -> task.id != Task.CLOCK && test.test(task))
        .findFirst()
        .orElse(null);
  }
}
