package dev.serialize.internal.report;

import dev.serialize.internal.journal.Event;
import dev.serialize.internal.model.JdkObject;
import dev.serialize.internal.text.Text;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What one run shows of the data behind an exception or a wrong state. It blames nothing. */
final class DataCauses {
  private DataCauses() {}

  /** The detector has proved it, and its message says all; this only marks the two accesses. */
  static Cause race(RunHistory history) {
    int last = history.events.size() - 1;
    Event second = history.events.get(last);
    int rival =
        history.last(
            last, e -> e.task != second.task && e.isAt(second) && (e.writes() || second.writes()));
    return new Cause(
        "interference, by access without a common lock",
        "FF-T1",
        List.of(),
        rival < 0 ? List.of() : List.of(history.events.get(rival), second));
  }

  /** Two things that are faults wherever they occur, whether or not they have led to this one. */
  static @Nullable Cause seen(RunHistory history) {
    UncheckedWait wait = UncheckedWait.find(history);
    return wait != null ? wait.seen() : insideOneObject(history);
  }

  /** A thread was held up inside a JDK object that is not thread-safe, while another used it. */
  private static @Nullable Cause insideOneObject(RunHistory history) {
    List<Event> events = history.events;
    for (int i = events.size() - 1; i >= 0; i--) {
      Event stop = events.get(i);
      JdkObject object = stop.kind == Event.Phase.PREEMPTED ? stop.whole : null;
      for (int j = i + 1;
          object != null
              && object.mayBeBroken
              && j < events.size()
              && events.get(j).task != stop.task;
          j++) {
        Event other = events.get(j);
        if (other.kind == Event.Phase.DID
            && !other.place.subject.isEmpty()
            && other.reaches(object)
            && !object.isThreadSafe) {
          return new Cause(
              "",
              "",
              List.of(
                  history.who(stop)
                      + " was "
                      + history.narrator.inside(stop)
                      + ", when "
                      + history.who(other)
                      + " used it too. "
                      + Text.plain(object.className)
                      + " is not thread-safe."),
              List.of(stop, other));
        }
      }
    }
    return null;
  }
}
