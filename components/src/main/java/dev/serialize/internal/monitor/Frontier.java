package dev.serialize.internal.monitor;

import dev.serialize.internal.text.Text;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The search itself. Threads cannot be copied, so each transition takes a run along the path to its
 * state. That costs the same in any order, and taking short paths first gives the shortest path to
 * each breach and the fewest threads in each run.
 */
final class Frontier {
  static final int MAX_STATES = 50_000;
  static final int MAX_DEPTH = 1000;
  private static final int MAX_SLEEPERS = 10;

  /** After a round of this many runs, none that counts further is begun. */
  private static final int ROUND_WALKS = 2500;

  /** Makes the runs. */
  interface Walker {
    Sighting walk(Walk.Errand errand);

    /** Why the search must stop now; empty if it need not. */
    String limit();
  }

  /** A breach with the path to it. */
  record Lead(Breach breach, List<Turn> path) {}

  /**
   * An arrival in a state, from which the search goes on.
   *
   * @param barges how many calls have come since no woken thread was left to go on
   */
  private record Visit(
      String key,
      StateGraph.Vertex vertex,
      List<Turn> path,
      List<Turn> moves,
      int barges,
      long order,
      boolean someoneWoken) {}

  final StateGraph graph = new StateGraph();

  /** The operations that were called at all. */
  final Set<String> called = new HashSet<>();

  String cutShort = "";

  /**
   * Up to how many waiters of a kind the latest round has told apart, and how many calls it let
   * barge.
   */
  int sleepers;

  private final Walker walker;
  private final int many;
  private final Map<String, Lead> leads = new LinkedHashMap<>();
  private final Map<StateGraph.Vertex, Lead> suspects = new LinkedHashMap<>();
  private final Map<String, Visit> best = new HashMap<>();
  private final Set<String> probed = new HashSet<>();
  private final Queue<Visit> open =
      new PriorityQueue<>(
          Comparator.comparingInt((Visit visit) -> visit.path.size())
              .thenComparingLong(Visit::order));

  /** Runs that the next round would make again. */
  private final Map<List<Turn>, Sighting> walked = new HashMap<>();

  private long visits;
  private long walks;
  private long size;
  private boolean wokeOne;

  Frontier(Walker walker, int many) {
    this.walker = walker;
    this.many = many;
    sleepers = many;
  }

  /** Returns errors before warnings. A sleeper is often only the mildest sign of a bug. */
  List<Lead> search() {
    round();
    // A notify that wakes one thread can be used up by one waiter after another. To lose it in a
    // buffer takes twice as many as the buffer has slots, so there the search counts further.
    while (wokeOne
        && sleepers < Math.min(2 * size + 1, MAX_SLEEPERS)
        && walks < ROUND_WALKS
        && cutShort.isEmpty()
        && !hasError()) {
      sleepers++;
      round();
    }
    Set<StateGraph.Vertex> hopeless = graph.stalledForEver();
    suspects.forEach(
        (vertex, lead) -> {
          if (hopeless.contains(vertex)) {
            vertex.hasError = true;
            keep(lead);
          }
        });
    return leads.values().stream()
        .sorted(
            Comparator.comparing((Lead lead) -> !lead.breach.isError())
                .thenComparing(lead -> !lead.breach.endsPath())
                .thenComparingInt(lead -> lead.path.size()))
        .toList();
  }

  private boolean hasError() {
    return leads.values().stream().anyMatch(lead -> lead.breach.isError());
  }

  private void round() {
    walks = 0;
    best.clear();
    arrive(null, walk(List.of()));
    while (!open.isEmpty() && cutShort.isEmpty() && !(sleepers > many && hasError())) {
      Visit visit = open.remove();
      if (best.get(visit.key) == visit || !visit.vertex.closed) {
        expand(visit);
      }
    }
  }

  private Sighting walk(List<Turn> path) {
    walks++;
    Sighting sighting = walked.get(path);
    if (sighting != null) {
      return sighting;
    }
    sighting =
        walker.walk(
            new Walk.Errand(path, "", seen -> !probed.contains(seen.key(MAX_SLEEPERS, true))));
    if (walks < ROUND_WALKS) {
      walked.put(path, sighting);
    }
    wokeOne |= sighting.wokeOne;
    size = sighting.size;
    return sighting;
  }

  private void expand(Visit visit) {
    boolean whole = true;
    Deque<Turn> moves = new ArrayDeque<>(visit.moves);
    while (!moves.isEmpty()) {
      cutShort =
          graph.size() >= MAX_STATES
              ? "the limit of " + Text.count(MAX_STATES, "state") + " was reached"
              : walker.limit();
      if (!cutShort.isEmpty()) {
        return;
      }
      Turn move = moves.remove();
      called.add(move.operation());
      List<Turn> path = new ArrayList<>(visit.path);
      path.add(move);
      Sighting sighting = walk(path);
      whole &= sighting.state != null;
      arrive(visit, sighting);
      if (sighting.path.size() == path.size()) {
        moves.addAll(otherChoices(move, sighting.alternatives));
      }
    }
    visit.vertex.closed = whole;
  }

  /** The same move with each other kind of waiter, at each notify whose choice was still open. */
  private static List<Turn> otherChoices(Turn move, List<Integer> alternatives) {
    List<Turn> others = new ArrayList<>();
    List<Integer> prefix = new ArrayList<>(move.choices());
    for (int i = prefix.size(); i < alternatives.size(); i++) {
      for (int choice = 1; choice < alternatives.get(i); choice++) {
        List<Integer> choices = new ArrayList<>(prefix);
        choices.add(choice);
        others.add(new Turn(move.thread(), move.operation(), choices));
      }
      prefix.add(0);
    }
    return others;
  }

  private void arrive(@Nullable Visit from, Sighting sighting) {
    sighting.breaches.forEach(breach -> keep(new Lead(breach, sighting.path)));
    if (sighting.state == null) {
      return;
    }
    probed.add(sighting.key(MAX_SLEEPERS, true));
    boolean stays = sighting.futile && from != null;
    StateGraph.Vertex vertex =
        graph.reach(
            from == null ? null : from.vertex,
            sighting.edge,
            from != null && stays ? from.vertex.state : sighting.state);
    vertex.hasError |= sighting.breaches.stream().anyMatch(Breach::isError);
    vertex.stalled |= sighting.stalled;
    if (sighting.ifForEver != null) {
      suspects.putIfAbsent(vertex, new Lead(sighting.ifForEver, sighting.path));
    }
    if (stays || sighting.breaches.stream().anyMatch(Breach::endsPath)) {
      return;
    }
    int barges =
        from == null || !from.someoneWoken || !sighting.someoneWoken ? 0 : barges(from, sighting);
    // A call that barges often changes the data within one of the user's classes, as from one item
    // to two, and just that decides whether the woken threads leave a sleeper behind.
    String key = sighting.key(sleepers, sighting.someoneWoken);
    Visit known = best.get(key);
    if (known != null
        && (known.barges < barges
            || known.barges == barges && known.path.size() <= sighting.path.size())) {
      return;
    }
    if (sighting.path.size() >= MAX_DEPTH) {
      cutShort = "a path has more than " + Text.count(MAX_DEPTH, "transition");
    }
    List<Turn> moves = new ArrayList<>(sighting.onward);
    if (barges < sleepers && sighting.paused < many) {
      moves.addAll(sighting.calls);
    }
    Visit visit =
        new Visit(key, vertex, sighting.path, moves, barges, visits++, sighting.someoneWoken);
    best.put(key, visit);
    open.add(visit);
  }

  /**
   * In the later rounds calls barge only before the first woken thread goes on, to keep them small.
   */
  private int barges(Visit from, Sighting sighting) {
    boolean called = !sighting.path.get(sighting.path.size() - 1).operation().isEmpty();
    return called ? from.barges + 1 : sleepers > many ? sleepers : from.barges;
  }

  private void keep(Lead lead) {
    String key = lead.breach.isError() + lead.breach.key();
    leads.merge(key, lead, (old, fresh) -> fresh.path.size() < old.path.size() ? fresh : old);
  }
}
