package dev.serialize.internal.report;

import dev.serialize.internal.journal.Callers;
import dev.serialize.internal.journal.Event;
import dev.serialize.internal.journal.Journal;
import dev.serialize.internal.model.Ending;
import dev.serialize.internal.model.Names;
import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Task;
import dev.serialize.internal.text.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A run that has ended, as the lines that reports are made of. */
public final class RunHistory {
  /** An event and its words. */
  public record Line(Event event, String text) {}

  public final Ending ending;
  public final List<Task> tasks;
  public final Journal journal;
  public final Names names = new Names();
  public final Narrator narrator = new Narrator(names);
  public final List<Event> events;
  public final List<Line> lines = new ArrayList<>();

  /** Null if the run supports no statement about it. */
  public final @Nullable Cause cause;

  public RunHistory(Ending ending, List<Task> tasks, Journal journal) {
    this.ending = ending;
    this.tasks = tasks;
    this.journal = journal;
    journal.finish();
    events = journal.events();
    tasks.forEach(names::of);
    for (Event event : events) {
      String text = narrator.tell(event);
      if (!text.isEmpty()) {
        lines.add(new Line(event, text));
      }
    }
    addThrow();
    cause = Cause.of(this);
  }

  private void addThrow() {
    Throwable thrown = ending.thrown();
    if (thrown == null || ending.culprits().isEmpty()) {
      return;
    }
    Event event = new Event(Event.Kind.DID, ending.culprits().get(0), Op.HALT, null);
    event.place = Callers.of(thrown.getStackTrace());
    event.step = journal.steps();
    event.time = events.isEmpty() ? 0 : events.get(events.size() - 1).time;
    String type = thrown.getClass().getName();
    lines.add(new Line(event, "throws " + Text.plain(type.substring(type.lastIndexOf('.') + 1))));
  }

  /** Returns "12 steps, 3 switches, 1 preemption". */
  public String size() {
    return Text.count(journal.steps(), "step")
        + ", "
        + switches(journal.switches())
        + ", "
        + Text.count(journal.preemptions(), "preemption");
  }

  static String switches(long count) {
    return Text.count(count, "switch").replace("switchs", "switches");
  }

  /** The index of the last event before the given index that passes the test, or -1. */
  int last(int before, Predicate<Event> test) {
    int index = before - 1;
    while (index >= 0 && !test.test(events.get(index))) {
      index--;
    }
    return index;
  }

  int last(Predicate<Event> test) {
    return last(events.size(), test);
  }

  /** Returns {@code "main" at File.java:17}. */
  String who(Event event) {
    return names.quoted(event.task) + Narrator.at(event.place);
  }
}
