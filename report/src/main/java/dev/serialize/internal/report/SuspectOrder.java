package dev.serialize.internal.report;

import dev.serialize.internal.guide.Place;
import dev.serialize.internal.guide.Sighting;
import dev.serialize.internal.journal.Event;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Two events of a failing run whose order may be to blame. */
public record SuspectOrder(Event first, Event second) {
  /** The last time that the run has this order of a pair, or null. */
  public static @Nullable SuspectOrder of(RunHistory history, Sighting suspect) {
    int second =
        history.last(
            event -> isAt(event, suspect.second()) && event.task.lineage == suspect.thread());
    int first =
        history.last(
            second,
            event -> isAt(event, suspect.first()) && event.task.lineage != suspect.thread());
    return first < 0
        ? null
        : new SuspectOrder(history.events.get(first), history.events.get(second));
  }

  private static boolean isAt(Event event, Place place) {
    return event.kind == Event.Phase.DID && event.place.key == place.key();
  }

  /**
   * Where a thread was preempted before an access, and another has used that data meanwhile. Of the
   * last so many preemptions, and the latest first.
   */
  public static List<SuspectOrder> ofPreemptions(RunHistory history, int count) {
    List<SuspectOrder> orders = new ArrayList<>();
    int stop = history.events.size();
    for (int i = 0; i < count && stop > 0; i++) {
      stop = history.last(stop, event -> event.kind == Event.Phase.PREEMPTED);
      SuspectOrder order =
          stop < 0 ? null : after(history.events.subList(stop, history.events.size()));
      if (order != null) {
        orders.add(order);
      }
    }
    return orders;
  }

  /** Takes the events from a preemption on. */
  private static @Nullable SuspectOrder after(List<Event> events) {
    Event late =
        events.stream()
            .filter(event -> event.task == events.get(0).task && event.kind == Event.Phase.DID)
            .findFirst()
            .orElse(null);
    return late == null
        ? null
        : events.stream()
            .takeWhile(event -> event != late)
            .filter(event -> event.isAt(late) && (event.writes() || late.writes()))
            .findFirst()
            .map(rival -> new SuspectOrder(rival, late))
            .orElse(null);
  }
}
