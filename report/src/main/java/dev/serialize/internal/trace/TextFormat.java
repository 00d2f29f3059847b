package dev.serialize.internal.trace;

import dev.serialize.internal.journal.Event;
import dev.serialize.internal.model.Ending;
import dev.serialize.internal.model.FailureKind;
import dev.serialize.internal.model.Scheduler;
import dev.serialize.internal.model.Task;
import dev.serialize.internal.report.LiveState;
import dev.serialize.internal.report.Narrator;
import dev.serialize.internal.text.Text;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A line for each step, and below it what happened and every state that it changed. */
final class TextFormat implements Format {
  private final TraceFile file;
  private final LiveState live;
  private final Map<Task, String> threads = new HashMap<>();
  private Map<String, String> locks = Map.of();

  TextFormat(TraceFile file, LiveState live, String options) {
    this.file = file;
    this.live = live;
    file.write("serialize trace: " + options + "\n");
  }

  @Override
  public void step(Task task, Scheduler scheduler) {
    StringBuilder text = changes(scheduler, null);
    String time = Narrator.time(scheduler.clock.now());
    if (task.id == Task.CLOCK) {
      text.append("clock [" + time + "]\n");
    } else {
      text.append("step " + scheduler.steps() + " [" + time + "] thread " + task.id + " ");
      text.append(
          live.names().quoted(task) + " " + task.op.label() + Narrator.at(live.place(task)) + "\n");
    }
    file.write(text);
  }

  /** The thread that ended the run stands at no switch point, so its state is not known. */
  private StringBuilder changes(Scheduler scheduler, @Nullable Task unknown) {
    StringBuilder text = new StringBuilder();
    for (Task task : scheduler.threads.all()) {
      if (!task.isJvm() && task != unknown) {
        String state = live.describe(task);
        if (!state.equals(threads.put(task, state))) {
          text.append(
              "  = thread " + task.id + " " + live.names().quoted(task) + ": " + state + "\n");
        }
      }
    }
    Map<String, String> now = live.locks();
    Map<String, String> changed = new TreeMap<>(now);
    locks
        .keySet()
        .forEach(name -> changed.putIfAbsent(name, "free; entry set: none; wait set: none"));
    changed.entrySet().removeAll(locks.entrySet());
    changed.forEach((name, state) -> text.append("  = " + name + ": " + state + "\n"));
    locks = now;
    return text;
  }

  @Override
  public void event(Event event, String words) {
    if (!words.isEmpty()) {
      String who = event.task.id == Task.CLOCK ? "" : live.names().quoted(event.task) + " ";
      file.write("  " + who + words + Narrator.at(event.place) + "\n");
    }
  }

  @Override
  public void end(Ending ending, Scheduler scheduler) {
    Task last = scheduler.current();
    FailureKind kind = ending.kind();
    file.write(
        changes(scheduler, last.isEnabled() ? last : null)
            .append("end: " + ending.verdict().label())
            .append(kind == null ? "" : ": " + kind.label())
            .append(ending.message().isEmpty() ? "" : ": " + Text.plain(ending.message()))
            .append('\n'));
  }
}
