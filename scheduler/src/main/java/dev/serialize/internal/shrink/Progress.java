package dev.serialize.internal.shrink;

import dev.serialize.internal.model.Choice;
import dev.serialize.internal.model.Task;
import java.util.HashMap;
import java.util.Map;

/** How far each thread of a run has come in its own life. */
final class Progress {
  private final Map<Script.Point, Integer> arrivals = new HashMap<>();
  private final Map<Long, Integer> steps = new HashMap<>();
  private final Map<Script.Nth, Integer> choices = new HashMap<>();
  private Script.Nth choice = new Script.Nth(0, Choice.Kind.THREAD, 0);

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

  /** Counts a choice that the strategy is about to be asked. */
  Script.Nth nextChoice(Choice next) {
    long thread = next.task().lineage;
    choice =
        new Script.Nth(
            thread,
            next.kind(),
            choices.merge(new Script.Nth(thread, next.kind(), 0), 1, Integer::sum));
    return choice;
  }

  /** The one that the strategy is being asked about. */
  Script.Nth choice() {
    return choice;
  }
}
