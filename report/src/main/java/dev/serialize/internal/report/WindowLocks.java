package dev.serialize.internal.report;

import dev.serialize.internal.journal.Event;
import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Shadow;
import dev.serialize.internal.model.Task;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Why the locks that a thread has taken do not keep another thread out of its window. */
final class WindowLocks {
  private WindowLocks() {}

  /** The unlock of a lock that the thread held at the opening, and takes again for the closing. */
  static @Nullable Event released(DecidingOrder order, Event opening) {
    List<Event> events = order.passing.events;
    Set<Shadow> taken = new HashSet<>();
    Map<Shadow, Event> givenUp = new HashMap<>();
    Event found = null;
    for (Event event :
        events.subList(
            events.indexOf(opening),
            Math.max(events.indexOf(opening), events.indexOf(order.late)) + 1)) {
      if (event.task != opening.task || event.inJdk || event.target == null) {
        continue;
      }
      if (takes(event)) {
        taken.add(event.target);
        found = found != null ? found : givenUp.get(event.target);
      } else if (givesUp(event) && !taken.remove(event.target)) {
        givenUp.put(event.target, event);
      }
    }
    return found;
  }

  /** A sentence if both threads hold a lock as the one comes between; otherwise none. */
  static List<String> inVain(DecidingOrder order, Event opening) {
    RunHistory history = order.failing;
    Event own = order.inFailing(opening);
    Event other = order.intruder != null ? order.intruder : order.rival;
    if (own == null) {
      return List.of();
    }
    List<Shadow> ours = held(history, own.task, other);
    List<Shadow> theirs = held(history, other.task, other);
    if (ours.isEmpty() || theirs.isEmpty()) {
      return List.of();
    }
    Shadow common = ours.stream().filter(theirs::contains).findFirst().orElse(null);
    if (common == null) {
      return List.of(
          "The two threads hold different locks: "
              + history.names.of(ours.get(ours.size() - 1))
              + " and "
              + history.names.of(theirs.get(theirs.size() - 1))
              + ".");
    }
    return List.of(
        "Both threads hold "
            + history.names.of(common)
            + " only for reading, which lets other readers in. A change needs the write lock.");
  }

  /** The program's locks that a thread has just before an event. One that waits has none. */
  private static List<Shadow> held(RunHistory history, Task task, Event before) {
    List<Shadow> locks = new ArrayList<>();
    boolean waits = false;
    for (Event event : history.events.subList(0, Math.max(0, history.events.indexOf(before)))) {
      if (event.task == task && event.kind == Event.Kind.DID) {
        waits = event.beginsWait() || event.did(Op.WAIT) || waits && event.inJdk;
        if (!event.inJdk && event.target != null && takes(event)) {
          locks.add(event.target);
        } else if (!event.inJdk && givesUp(event)) {
          locks.remove(event.target);
        }
      }
    }
    return waits && task != before.task ? List.of() : locks;
  }

  private static boolean takes(Event event) {
    return event.did(Op.ENTER) || event.did(Op.LOCK);
  }

  private static boolean givesUp(Event event) {
    return event.did(Op.EXIT) || event.did(Op.UNLOCK);
  }
}
