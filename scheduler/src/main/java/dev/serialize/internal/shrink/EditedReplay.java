package dev.serialize.internal.shrink;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.model.Candidates;
import dev.serialize.internal.model.Choice;
import dev.serialize.internal.model.Strategy;
import dev.serialize.internal.model.Task;
import dev.serialize.internal.strategy.RoundRobin;
import org.jspecify.annotations.Nullable;

/** Follows a script as far as it fits, and after that preempts nobody. */
final class EditedReplay implements Strategy {
  private static final int SLACK_STEPS = 100;

  private final EditableSchedule schedule;
  private final Progress progress;
  private final Strategy then = new RoundRobin();
  private int index = -1;
  private @Nullable Task running;

  EditedReplay(EditableSchedule schedule, Progress progress) {
    this.schedule = schedule;
    this.progress = progress;
  }

  @Override
  public Task pick(Candidates candidates, Task last) {
    if (running != null && goesOn(running, schedule.turns().get(index))) {
      return running;
    }
    running = null;
    while (index + 1 < schedule.turns().size()) {
      EditableSchedule.Turn turn = schedule.turns().get(++index);
      for (int i = 0; i < candidates.size(); i++) {
        Task task = candidates.get(i);
        if (turn.end() == null
            ? task.id == Task.CLOCK
            : task.id != Task.CLOCK && task.lineage == turn.end().thread() && !isOver(turn)) {
          running = task.id == Task.CLOCK ? null : task;
          return task;
        }
      }
    }
    return then.pick(candidates, last);
  }

  private boolean isOver(EditableSchedule.Turn turn) {
    EditableSchedule.Point end = requireNonNull(turn.end());
    return turn.arrival() == 0
        ? progress.steps(end.thread()) >= turn.steps()
        : progress.arrivals(end) >= turn.arrival();
  }

  private boolean goesOn(Task task, EditableSchedule.Turn turn) {
    boolean over = isOver(turn);
    // It may be waiting in a loop for a thread that the edited script no longer runs in time.
    boolean lost = over || progress.steps(task.lineage) > 2L * turn.steps() + SLACK_STEPS;
    return task.isEnabled() && !(over && turn.cut()) && !(lost && task.op.givesWay());
  }

  @Override
  public Choice.Option choose(Choice choice) {
    Long wanted = schedule.answers().get(progress.choice());
    return wanted == null ? choice.usual() : choice.withLineage(wanted);
  }
}
