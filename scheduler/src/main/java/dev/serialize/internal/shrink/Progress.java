package dev.serialize.internal.shrink;

import dev.serialize.internal.model.Task;
import java.util.HashMap;
import java.util.Map;

/** How far each thread of a run has come in its own life. */
final class Progress {
  private final Map<Script.Point, Integer> arrivals = new HashMap<>();
  private final Map<Long, Integer> steps = new HashMap<>();
  private final Map<Long, Integer> choices = new HashMap<>();
  private Script.Nth choice = new Script.Nth(0, 0);

  void arrive(Task task) {
    arrivals.merge(Script.Point.of(task), 1, Integer::sum);
    steps.merge(task.lineage, 1, Integer::sum);
  }

  int arrivals(Script.Point point) {
    return arrivals.getOrDefault(point, 0);
  }

  int steps(Task task) {
    return steps.getOrDefault(task.lineage, 0);
  }

  /** Counts a notify or a wait at which the strategy is about to be asked. */
  Script.Nth nextChoice(Task task) {
    choice = new Script.Nth(task.lineage, choices.merge(task.lineage, 1, Integer::sum));
    return choice;
  }

  /** The one that the strategy is being asked about. */
  Script.Nth choice() {
    return choice;
  }
}
