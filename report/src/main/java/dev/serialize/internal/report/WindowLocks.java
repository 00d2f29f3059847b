package dev.serialize.internal.report;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.journal.Event;
import dev.serialize.internal.model.Detail;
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
    List<Event> ours = held(history, own.task, other);
    List<Event> theirs = held(history, other.task, other);
    if (ours.isEmpty() || theirs.isEmpty()) {
      return List.of();
    }
    for (Event one : ours) {
      for (Event another : theirs) {
        if (one.target == another.target) {
          // Two threads cannot both hold it in any other way, so one has released it unseen.
          return isForReading(one) && isForReading(another)
              ? List.of(
                  "Both threads hold "
                      + lockName(history, one)
                      + " only for reading, which lets other readers in. A change needs the write lock.")
              : List.of();
        }
      }
    }
    return List.of(
        "The two threads hold different locks: "
            + lockName(history, ours.get(ours.size() - 1))
            + " and "
            + lockName(history, theirs.get(theirs.size() - 1))
            + ".");
  }

  /** Where a thread took the locks that it has just before an event. One that waits has none. */
  private static List<Event> held(RunHistory history, Task task, Event before) {
    List<Event> locks = new ArrayList<>();
    boolean waits = false;
    for (Event event : history.events.subList(0, Math.max(0, history.events.indexOf(before)))) {
      if (event.task == task && event.kind == Event.Phase.DID) {
        waits = event.beginsWait() || event.did(Op.WAIT) || waits && event.inJdk;
        if (!event.inJdk && event.target != null && takes(event)) {
          locks.add(event);
        } else if (!event.inJdk && givesUp(event)) {
          locks.stream()
              .filter(lock -> lock.target == event.target)
              .findFirst()
              .ifPresent(locks::remove);
        }
      }
    }
    return waits && task != before.task ? List.of() : locks;
  }

  private static String lockName(RunHistory history, Event taking) {
    return history.names.of(requireNonNull(taking.target));
  }

  private static boolean isForReading(Event taking) {
    return taking.did(Op.LOCK) && Detail.FOR_READING.is(taking.detail);
  }

  private static boolean takes(Event event) {
    return event.did(Op.ENTER) || event.did(Op.LOCK);
  }

  private static boolean givesUp(Event event) {
    return event.did(Op.EXIT) || event.did(Op.UNLOCK);
  }
}
