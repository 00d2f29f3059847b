package dev.serialize.internal.monitor;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * What the search tells apart.
 *
 * @param key equal for states that count as one
 * @param lines the same for people: the data, the entry queue, the waiters
 */
record AbstractState(String key, List<String> lines) {
  static AbstractState of(String data, List<Caller> all, int many) {
    Map<String, List<Caller>> kinds = new TreeMap<>();
    all.stream()
        .filter(caller -> !caller.task.hasEnded() || caller.holdsLock())
        .forEach(
            caller ->
                kinds.computeIfAbsent(caller.kind(), unused -> new ArrayList<>()).add(caller));
    StringBuilder key = new StringBuilder(data);
    Map<String, List<String>> places = new TreeMap<>();
    kinds.forEach(
        (kind, callers) -> {
          int count = Math.min(callers.size(), many);
          key.append('\n').append(count).append(kind);
          Caller caller = callers.get(0);
          Caller.Place place = caller.place();
          String where =
              place == Caller.Place.PAUSED || place == Caller.Place.BLOCKED
                  ? " at " + caller.task.programSite
                  : "";
          places
              .computeIfAbsent(place.label, unused -> new ArrayList<>())
              .add(
                  (count == many ? "many " : count > 1 ? count + " " : "")
                      + caller.operation
                      + where
                      + (caller.outOfTurn ? " (out of turn)" : ""));
        });
    List<String> lines = new ArrayList<>(data.isEmpty() ? List.of() : List.of(data));
    places.forEach((place, who) -> lines.add(place + ": " + String.join(", ", who)));
    return new AbstractState(key.toString(), lines);
  }

  /** The number of waiting and of woken threads of each kind. */
  static List<Integer> sleepers(List<Caller> alive) {
    Map<String, Integer> counts = new TreeMap<>();
    alive.stream()
        .filter(caller -> caller.waits)
        .forEach(caller -> counts.merge(caller.kind(), 1, Integer::sum));
    return List.copyOf(counts.values());
  }

  @Override
  public String toString() {
    return String.join("; ", lines);
  }
}
