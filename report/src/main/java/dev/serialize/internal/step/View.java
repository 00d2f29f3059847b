package dev.serialize.internal.step;

import dev.serialize.internal.journal.Event;
import dev.serialize.internal.journal.Inspector;
import dev.serialize.internal.model.Scheduler;
import dev.serialize.internal.model.Task;
import dev.serialize.internal.report.LiveState;
import dev.serialize.internal.report.Narrator;
import dev.serialize.internal.text.Columns;
import dev.serialize.internal.text.Text;
import java.util.ArrayList;
import java.util.List;

/** What the user sees of a run: its events as they happen, and its state at each question. */
final class View {
  /** Between two questions. */
  private static final int MAX_EVENTS = 200;

  private static final int MAX_ROWS = 200;

  final LiveState live;
  boolean silent;

  private final Prompt prompt;
  private long events;

  View(Prompt prompt, Inspector inspector) {
    this.prompt = prompt;
    live = new LiveState(inspector, this::tell);
  }

  private void tell(Event event, String words) {
    if (!silent && event.kind == Event.Phase.DID && !words.isEmpty() && ++events <= MAX_EVENTS) {
      String who = event.task.id == Task.CLOCK ? "" : live.names().quoted(event.task) + " ";
      row("  " + who + words + Narrator.at(event.place));
    }
  }

  void show(Scheduler scheduler, Question question) {
    if (events > MAX_EVENTS) {
      prompt.say("  ... and " + Text.count(events - MAX_EVENTS, "more event"));
    }
    events = 0;
    prompt.say(
        "\nAfter step " + scheduler.steps() + ", at time " + Narrator.time(scheduler.clock.now()));
    List<String> threads = new ArrayList<>();
    List<Task> all = scheduler.threads.all();
    for (Task task : all) {
      boolean option = question.offers(task);
      boolean midStep = !question.isBetweenSteps() && task == scheduler.current();
      if (option || midStep || !task.isJvm() && !(task.hasEnded() && all.size() > MAX_ROWS / 10)) {
        String state =
            midStep
                ? "RUNNABLE" + Narrator.at(task.programSite) + ", in the middle of its step"
                : live.describe(task);
        threads.add(
            (option ? "* " : "  ") + task.id + " " + live.names().quoted(task) + " " + state);
      }
    }
    if (question.offers(scheduler.clockTask)) {
      threads.add("* clock, next: jumps to " + Narrator.time(scheduler.clock.next()));
    }
    section("Threads (* can be picked):", threads);
    List<String> locks = new ArrayList<>();
    live.locks().forEach((name, state) -> locks.add("  " + name + ": " + state));
    section("Locks and semaphores:", locks);
  }

  private void section(String title, List<String> rows) {
    if (!rows.isEmpty()) {
      prompt.say(title);
      rows.stream().limit(MAX_ROWS).forEach(row -> row("  " + row));
    }
    if (rows.size() > MAX_ROWS) {
      prompt.say("    and " + (rows.size() - MAX_ROWS) + " more");
    }
  }

  private void row(String text) {
    Columns.wrap(text, Columns.WIDTH, "        ").forEach(prompt::say);
  }
}
