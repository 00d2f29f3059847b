package dev.serialize.internal.shrink;

import dev.serialize.internal.model.Choice;
import dev.serialize.internal.model.Task;
import java.util.HashMap;
import java.util.Map;

/** How far each thread of a run has come in its own life. */
final class Progress {
  private final Map<EditableSchedule.Point, Integer> arrivals = new HashMap<>();
  private final Map<Long, Integer> steps = new HashMap<>();
  private final Map<EditableSchedule.Nth, Integer> choices = new HashMap<>();
  private EditableSchedule.Nth choice = new EditableSchedule.Nth(0, Choice.Topic.THREAD, 0);

  void arrive(Task task) {
    arrivals.merge(EditableSchedule.Point.of(task), 1, Integer::sum);
    steps.merge(task.lineage, 1, Integer::sum);
  }

  int arrivals(EditableSchedule.Point point) {
    return arrivals.getOrDefault(point, 0);
  }

  int steps(long thread) {
    return steps.getOrDefault(thread, 0);
  }

  /** Counts a choice that the strategy is about to be asked. */
  EditableSchedule.Nth nextChoice(Choice next) {
    long thread = next.task().lineage;
    choice =
        new EditableSchedule.Nth(
            thread,
            next.kind(),
            choices.merge(new EditableSchedule.Nth(thread, next.kind(), 0), 1, Integer::sum));
    return choice;
  }

  /** The one that the strategy is being asked about. */
  EditableSchedule.Nth choice() {
    return choice;
  }
}
