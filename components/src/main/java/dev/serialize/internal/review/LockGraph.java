package dev.serialize.internal.review;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Steps 5 and 6: locks that are taken in more than one order (FF-T2). */
final class LockGraph {
  private static final String CLASS = "FF-T2";

  private record Nesting(String from, String to, Facts.Taking taking) {}

  private LockGraph() {}

  static void review(Facts facts) {
    List<Nesting> edges = new ArrayList<>();
    for (Facts.Taking taking : facts.takings) {
      for (String held :
          taking.held().contains(taking.lock()) ? List.<String>of() : taking.held()) {
        boolean downgrade = taking.lock().equals(held + Symbol.READ);
        if (isNamed(held) && isNamed(taking.lock()) && !downgrade) {
          edges.add(new Nesting(role(held), role(taking.lock()), taking));
        }
      }
    }
    Set<Set<String>> reported = new HashSet<>();
    for (Nesting edge : edges) {
      List<Nesting> cycle = cycle(edge, edges);
      if (!cycle.isEmpty()
          && reported.add(cycle.stream().map(Nesting::to).collect(Collectors.toSet()))) {
        int step = cycle.stream().anyMatch(part -> part.taking.inCallee()) ? 5 : 6;
        facts.remark(
            step, CLASS, edge.taking.spot(), "a cycle of locks can deadlock: " + describe(cycle));
      }
    }
    for (Facts.Signal signal : facts.signals) {
      boolean known = signal.held().contains(signal.lock());
      for (String held : signal.waits() && known ? signal.held() : List.<String>of()) {
        if (isNamed(held) && !held.equals(signal.lock()) && isNeededToWake(held, signal, facts)) {
          facts.remark(
              6,
              CLASS,
              signal.spot(),
              "this wait keeps "
                  + Facts.shown(held)
                  + ", which a thread needs in order to notify it");
        }
      }
    }
  }

  private static boolean isNeededToWake(String held, Facts.Signal wait, Facts facts) {
    return facts.signals.stream()
        .anyMatch(
            other ->
                !other.waits()
                    && other.target().equals(wait.target())
                    && other.held().contains(held));
  }

  private static boolean isNamed(String lock) {
    return !lock.equals(Symbol.SOME_LOCK) && !lock.startsWith(Symbol.NEW);
  }

  /** Another object of the class is "this" to some other thread. */
  private static String role(String lock) {
    return lock.replaceFirst("^other[0-9]*", Symbol.THIS).replace(Symbol.READ, "");
  }

  /** The shortest cycle that begins with the edge; empty if there is none. */
  private static List<Nesting> cycle(Nesting first, List<Nesting> edges) {
    Deque<List<Nesting>> open = new ArrayDeque<>(List.of(List.of(first)));
    Set<String> reached = new HashSet<>(Set.of(first.to));
    while (!open.isEmpty()) {
      List<Nesting> path = open.remove();
      String end = path.get(path.size() - 1).to;
      if (end.equals(first.from)) {
        return isGated(path) ? List.of() : path;
      }
      for (Nesting edge : edges) {
        if (edge.from.equals(end) && reached.add(edge.to)) {
          open.add(Stream.concat(path.stream(), Stream.of(edge)).toList());
        }
      }
    }
    return List.of();
  }

  /** Whether one lock around all of the cycle lets only one thread into it. */
  private static boolean isGated(List<Nesting> cycle) {
    Set<String> gates = new HashSet<>(cycle.get(0).taking.held());
    cycle.forEach(edge -> gates.retainAll(edge.taking.held()));
    // A cycle of one edge is between two objects, and each has its own instance locks.
    gates.removeIf(
        lock ->
            !isNamed(lock)
                || lock.endsWith(Symbol.READ)
                || cycle.size() == 1 && role(lock).startsWith(Symbol.THIS));
    return !gates.isEmpty();
  }

  private static String describe(List<Nesting> cycle) {
    if (cycle.size() == 1) {
      Facts.Taking taking = cycle.get(0).taking;
      return Facts.shown(taking.lock())
          + " is taken under "
          + taking.held().stream().map(Facts::shown).distinct().collect(Collectors.joining(" and "))
          + (taking.held().contains(taking.lock() + Symbol.READ)
              ? ", which it waits for"
              : ", and another thread may have the two objects the other way round");
    }
    return cycle.stream()
        .map(
            edge ->
                Facts.shown(edge.to)
                    + " is taken under "
                    + Facts.shown(edge.from)
                    + " at "
                    + edge.taking.spot())
        .collect(Collectors.joining(", and "));
  }
}
