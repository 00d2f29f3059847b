package dev.serialize.internal.report;

import dev.serialize.internal.journal.Event;
import dev.serialize.internal.model.JdkObject;
import dev.serialize.internal.text.Text;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds a thread that was held up in the middle of a call on a JDK object while another used that
 * object.
 */
final class JdkCauses {
  /** Preemptions in a schedule of which each is likely to matter. */
  private static final int FEW = 3;

  private JdkCauses() {}

  static @Nullable Cause find(RunHistory history) {
    List<Event> events = history.events;
    for (int i = events.size() - 1; i >= 0; i--) {
      Event stop = events.get(i);
      JdkObject object = stop.kind == Event.Kind.PREEMPTED ? stop.whole : null;
      for (int j = i + 1;
          object != null && j < events.size() && events.get(j).task != stop.task;
          j++) {
        Event other = events.get(j);
        if (other.kind == Event.Kind.DID
            && !other.place.subject.isEmpty()
            && (reaches(other.whole, object)
                || other.target != null && reaches(other.target.whole, object))) {
          // A schedule that has not been shrunk is full of preemptions that do no harm.
          if (history.journal.preemptions() <= FEW || object.mayBeBroken) {
            return describe(history, object, stop, other);
          }
        }
      }
    }
    return null;
  }

  private static boolean reaches(@Nullable JdkObject used, JdkObject object) {
    return used == object || object.wrappers.contains(used);
  }

  private static Cause describe(RunHistory history, JdkObject object, Event stop, Event other) {
    String type = Text.plain(object.className);
    boolean safe = object.isThreadSafe;
    return new Cause(
        safe
            ? "likely a call on " + type + " that is not atomic"
            : "likely two threads inside one " + type,
        "FF-T1",
        List.of(
            history.who(stop)
                + " was "
                + history.narrator.inside(stop)
                + ", when "
                + history.who(other)
                + (other.place.subject.equals("<init>")
                    ? " passed it to a constructor."
                    : " called " + Text.plain(other.place.subject) + "()."),
            safe
                ? type + " is thread-safe, but another thread can see this call half done."
                : type
                    + " is not thread-safe. "
                    + (!object.wrappers.isEmpty()
                        ? "Its synchronized wrapper guards only single calls through that one wrapper: hold the wrapper's monitor to iterate, stream or copy."
                        : "Guard every use of it with one lock, or give each thread its own.")),
        List.of(stop, other));
  }
}
