package dev.serialize.internal.report;

import dev.serialize.internal.journal.Callers;
import dev.serialize.internal.journal.Event;
import dev.serialize.internal.journal.Journal;
import dev.serialize.internal.model.Ending;
import dev.serialize.internal.model.Names;
import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Task;
import dev.serialize.internal.schedule.Notes;
import dev.serialize.internal.text.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A run that has ended, as the lines that reports are made of. */
public final class RunHistory {
  private static final Pattern EFFECT =
      Pattern.compile(", (which wakes|now|value|permits) [^,)]*$");
  private static final int LAST_JUMPS = 20;
  private static final int MAX_NOTED = 50;

  /** An event and its words. */
  public record Line(Event event, String text) {}

  public final Ending ending;
  public final List<Task> tasks;
  public final Journal journal;
  public final Names names = new Names();
  public final Narrator narrator;
  public final List<Event> events;
  public final List<Line> lines = new ArrayList<>();

  /** Null if the run supports no statement about it. */
  public @Nullable Cause cause;

  /** Stands for the uncaught exception in the last line. It is none of the events. */
  @Nullable Event thrown;

  public RunHistory(Ending ending, List<Task> tasks, Journal journal) {
    this.ending = ending;
    this.tasks = tasks;
    this.journal = journal;
    journal.finish();
    events = journal.events();
    narrator = new Narrator(names, finestJump(events));
    tasks.forEach(names::of);
    events.forEach(narrator::learnName);
    journal.violatingReads().forEach(narrator::learnName);
    for (Event event : events) {
      String text = narrator.tell(event);
      if (!text.isEmpty() && !event.isFrameworks) {
        lines.add(new Line(event, text));
      }
    }
    addThrow();
    cause = Cause.of(this);
  }

  /** The shortest of the clock's last jumps, which the times in a report must be able to show. */
  private static long finestJump(List<Event> events) {
    long finest = Long.MAX_VALUE;
    for (int i = events.size() - 1, jumps = 0; i > 0 && jumps < LAST_JUMPS; i--) {
      long jump = events.get(i).time - events.get(i - 1).time;
      if (events.get(i).did(Op.TICK) && jump > 0) {
        finest = Math.min(finest, jump);
        jumps++;
      }
    }
    return finest;
  }

  /** Takes a cause that was found in another run, and marks this run's like events. */
  public void adopt(Cause found, RunHistory source) {
    List<Event> evidence =
        found.evidence().stream()
            .map(event -> like(event, source))
            .filter(Objects::nonNull)
            .toList();
    cause = new Cause(found.name(), found.code(), found.hints(), evidence, found.orders());
  }

  /** The event of this run that corresponds to one of another run, or null. */
  @Nullable Event like(Event wanted, RunHistory source) {
    int index = source.events.indexOf(wanted);
    // Where the beginning of a run is missing, the ends have more in common.
    boolean fromEnd = source.journal.dropped() > 0;
    List<Event> passed =
        fromEnd
            ? source.events.subList(index + 1, source.events.size())
            : source.events.subList(0, Math.max(0, index));
    int nth = (int) passed.stream().filter(wanted::isLike).count();
    List<Event> alike = events.stream().filter(wanted::isLike).toList();
    return index < 0 || nth >= alike.size()
        ? null
        : alike.get(fromEnd ? alike.size() - 1 - nth : nth);
  }

  /** What a schedule file keeps of the failure and its cause. */
  public Notes notes() {
    Cause known = cause;
    if (known == null || !known.isTried()) {
      return new Notes(ending.signature(), "", List.of(), List.of(), List.of());
    }
    List<Integer> rows = new ArrayList<>(List.of(events.size()));
    known.evidence().stream()
        .map(events::indexOf)
        .filter(index -> index >= 0)
        .limit(MAX_NOTED)
        .forEach(rows::add);
    return new Notes(ending.signature(), known.title(), known.hints(), known.orders(), rows);
  }

  /** Takes the cause from the schedule that this run has followed to the same failure. */
  public void recall(Notes notes) {
    if (!notes.cause().isEmpty()) {
      boolean isSame =
          notes.events().indexOf(events.size()) == 0 && notes.group().equals(ending.signature());
      List<String> hints = new ArrayList<>(notes.hints());
      hints.add(
          "This was found when the schedule was saved"
              + (isSame ? "." : ", and its lines may have moved since."));
      cause =
          new Cause(
              notes.cause(),
              "",
              hints,
              notes.events().stream()
                  .skip(1)
                  .filter(index -> isSame && index < events.size())
                  .map(events::get)
                  .toList(),
              notes.orders());
    }
  }

  /**
   * The reads that a thread has made, with nothing else in between, just before an event. Last
   * first.
   */
  List<Event> testsBefore(int index) {
    List<Event> tests = new ArrayList<>();
    for (int i = index - 1; i >= 0; i--) {
      Event event = events.get(i);
      if (event.task == events.get(index).task && event.kind == Event.Phase.DID) {
        if (!event.isAccess()) {
          break;
        } else if (!event.writes()) {
          tests.add(event);
        }
      }
    }
    return tests;
  }

  /** Returns {@code "main" reads Counter#1.count = 0 at Counter.java:17}. */
  String tell(Event event) {
    return name(event) + " " + deed(event);
  }

  /** The same without the thread. */
  String deed(Event event) {
    String words = event.kind == Event.Phase.DID ? narrator.tell(event) : "";
    String told = words.isEmpty() ? narrator.intent(event) : words;
    // The place belongs to the operation, and not to what came of it.
    Matcher effect = EFFECT.matcher(told);
    int end = effect.find() ? effect.start() : told.length();
    return told.substring(0, end) + Narrator.at(event.source()) + told.substring(end);
  }

  /** The events that the report speaks of. */
  public List<Event> evidence() {
    return Stream.concat(
            cause == null ? Stream.<Event>of() : cause.evidence().stream(),
            InvariantReads.writes(this).stream())
        .toList();
  }

  /** The thread's name, or that of its coroutine or its task in a pool. */
  String name(Event event) {
    return event.job.isEmpty()
        ? (event.task.isProcess() && event.task.id > 0 ? "process " : "") + names.quoted(event.task)
        : event.job + " (on " + names.quoted(event.task) + ")";
  }

  private void addThrow() {
    Throwable exception = ending.thrown();
    if (exception == null || ending.culprits().isEmpty()) {
      return;
    }
    Event event = new Event(Event.Phase.DID, ending.culprits().get(0), Op.HALT, null);
    event.place = Callers.of(exception.getStackTrace());
    event.step = journal.steps();
    event.time = events.isEmpty() ? 0 : events.get(events.size() - 1).time;
    thrown = event;
    String type = exception.getClass().getName();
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

  /** The wait that the event of this index has ended, if that is a timeout; otherwise null. */
  @Nullable Event waitEndedBy(int timeout) {
    if (timeout < 0 || !events.get(timeout).did(Op.TIMEOUT)) {
      return null;
    }
    Task waiter = events.get(timeout).task;
    int wait = last(timeout, event -> event.task == waiter && event.kind == Event.Phase.WAITING);
    return wait < 0 ? null : events.get(wait);
  }

  /** Returns {@code "main" at File.java:17}. */
  String who(Event event) {
    return name(event) + Narrator.at(event.source());
  }
}
