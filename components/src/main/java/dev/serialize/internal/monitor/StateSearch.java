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
 * each violation and the fewest threads in each run.
 */
final class StateSearch {
  static final int MAX_STATES = 50_000;
  static final int MAX_DEPTH = 1000;
  private static final int MAX_SLEEPERS = 10;

  /** After a round of this many runs, none that counts further is begun. */
  private static final int ROUND_WALKS = 2500;

  /** Makes the runs. */
  interface PathRunner {
    PathResult walk(PathDriver.Goal goal);

    /** Why the search must stop now; empty if it need not. */
    String limit();
  }

  /** A violation with the path to it. */
  record Counterexample(PathViolation violation, List<Turn> path) {}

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
      PathResult result) {}

  final StateGraph graph = new StateGraph();

  /** The operations that were called at all. */
  final Set<String> called = new HashSet<>();

  String cutShort = "";

  /**
   * Up to how many waiters of a kind the latest round has told apart, and how many calls it let
   * barge.
   */
  int sleepers;

  private final PathRunner runner;
  private final int many;
  private final boolean interrupts;
  private final Stranding stranding;
  private final Map<String, Counterexample> examples = new LinkedHashMap<>();
  private final Map<StateGraph.Vertex, Counterexample> suspects = new LinkedHashMap<>();
  private final Map<String, Visit> best = new HashMap<>();
  private final Set<String> probed = new HashSet<>();
  private final Queue<Visit> open =
      new PriorityQueue<>(
          Comparator.comparingInt((Visit visit) -> visit.path.size())
              .thenComparingLong(Visit::order));

  /** Runs that the next round would make again. */
  private final Map<List<Turn>, PathResult> walked = new HashMap<>();

  private long visits;
  private long walks;
  private long size;
  private boolean wokeOne;

  /**
   * Set once the search has turned to interrupts: the operations that can wait for ever without.
   */
  private @Nullable Set<String> hopeless;

  StateSearch(PathRunner runner, int many, boolean interrupts) {
    this.runner = runner;
    this.interrupts = interrupts;
    stranding = new Stranding(runner, many);
    this.many = many;
    sleepers = many;
  }

  /** Returns errors before warnings. A sleeper is often only the mildest sign of a bug. */
  List<Counterexample> search() {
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
    findStalled();
    for (Visit visit : visited()) {
      stranding.suspect(visit.result, operation -> graph.returnsAtOnce(visit.vertex, operation));
    }
    findStranded();
    if (interrupts && cutShort.isEmpty() && !hasError()) {
      interruptWaiters();
      findStalled();
      findStranded();
    }
    return examples.values().stream()
        .sorted(
            Comparator.comparing((Counterexample example) -> !example.violation.isError())
                .thenComparing(example -> !example.violation.endsPath())
                .thenComparingInt(example -> example.path.size()))
        .toList();
  }

  private boolean hasError() {
    return examples.values().stream().anyMatch(example -> example.violation.isError());
  }

  private List<Visit> visited() {
    return best.values().stream().sorted(Comparator.comparingLong(Visit::order)).toList();
  }

  private void findStalled() {
    Set<StateGraph.Vertex> stalled = graph.stalledForEver();
    suspects.forEach(
        (vertex, example) -> {
          if (stalled.contains(vertex)) {
            vertex.hasError = true;
            keep(example);
          }
        });
  }

  private void findStranded() {
    Counterexample example = hasError() ? null : stranding.find();
    if (example != null) {
      keep(example);
    }
  }

  /** Goes on from each state at rest with one interrupt. A sound class comes to no new state. */
  private void interruptWaiters() {

    Set<String> forEver = new HashSet<>();
    for (Visit visit : visited()) {
      visit.result.waiters.values().stream()
          .filter(
              operation ->
                  !forEver.contains(operation)
                      && !graph.leadsTo(
                          visit.vertex, label -> PathStep.endsWaiter(label, operation)))
          .forEach(forEver::add);
      if (!visit.result.interrupts.isEmpty()) {
        expand(visit, visit.result.interrupts);
      }
    }
    hopeless = forEver;
    open.forEach(visit -> suspect(visit.result));
    drain();
  }

  private void suspect(PathResult arrival) {
    Set<String> forEver = hopeless;
    if (forEver != null) {
      stranding.suspect(arrival, operation -> !forEver.contains(operation));
    }
  }

  private void round() {
    walks = 0;
    best.clear();
    arrive(null, walk(List.of()));
    drain();
  }

  private void drain() {
    while (!open.isEmpty() && cutShort.isEmpty() && !(sleepers > many && hasError())) {
      Visit visit = open.remove();
      if (best.get(visit.key) == visit || !visit.vertex.closed) {
        visit.vertex.closed = expand(visit, visit.moves);
      }
    }
  }

  private PathResult walk(List<Turn> path) {
    walks++;
    PathResult pathResult = walked.get(path);
    if (pathResult != null) {
      return pathResult;
    }
    pathResult =
        runner.walk(
            new PathDriver.Goal(path, "", seen -> !probed.contains(seen.key(MAX_SLEEPERS, true))));
    if (walks < ROUND_WALKS) {
      walked.put(path, pathResult);
    }
    wokeOne |= pathResult.wokeOne;
    size = pathResult.size;
    return pathResult;
  }

  /** Returns whether each move has led to a state. */
  private boolean expand(Visit visit, List<Turn> turns) {
    boolean whole = true;
    Deque<Turn> moves = new ArrayDeque<>(turns);
    while (!moves.isEmpty()) {
      cutShort =
          graph.size() >= MAX_STATES
              ? "the limit of " + Text.count(MAX_STATES, "state") + " was reached"
              : runner.limit();
      if (!cutShort.isEmpty()) {
        return false;
      }
      Turn move = moves.remove();
      called.add(move.operation());
      List<Turn> path = new ArrayList<>(visit.path);
      path.add(move);
      PathResult pathResult = walk(path);
      whole &= pathResult.state != null;

      arrive(visit, pathResult);
      if (pathResult.path.size() == path.size()) {
        moves.addAll(otherChoices(move, pathResult.alternatives));
      }
    }
    return whole;
  }

  /** The same move with each other kind of waiter, at each notify whose choice was still open. */
  static List<Turn> otherChoices(Turn move, List<Integer> alternatives) {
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

  private void arrive(@Nullable Visit from, PathResult pathResult) {
    pathResult.violations.forEach(
        violation -> keep(new Counterexample(violation, pathResult.path)));
    if (pathResult.state == null) {
      return;
    }
    probed.add(pathResult.key(MAX_SLEEPERS, true));
    boolean stays = pathResult.futile && from != null;
    StateGraph.Vertex vertex =
        graph.reach(
            from == null ? null : from.vertex,
            pathResult.edge,
            from != null && stays ? from.vertex.state : pathResult.state);
    vertex.hasError |= pathResult.violations.stream().anyMatch(PathViolation::isError);
    vertex.stalled |= pathResult.stalled;
    if (pathResult.ifForEver != null) {
      suspects.putIfAbsent(vertex, new Counterexample(pathResult.ifForEver, pathResult.path));
    }
    if (stays || pathResult.violations.stream().anyMatch(PathViolation::endsPath)) {
      return;
    }
    int barges =
        from == null || !from.result.someoneWoken || !pathResult.someoneWoken
            ? 0
            : barges(from, pathResult);
    // A call that barges often changes the data within one of the user's classes, as from one item
    // to two, and just that decides whether the woken threads leave a sleeper behind.
    String key = pathResult.key(sleepers, pathResult.someoneWoken);
    Visit known = best.get(key);
    if (known != null
        && (known.barges < barges
            || known.barges == barges && known.path.size() <= pathResult.path.size())) {
      return;
    }
    if (pathResult.path.size() >= MAX_DEPTH) {
      cutShort = "a path has more than " + Text.count(MAX_DEPTH, "transition");
    }
    List<Turn> moves = new ArrayList<>(pathResult.onward);
    if (barges < sleepers && pathResult.paused < many) {
      moves.addAll(pathResult.calls);
    }
    Visit visit = new Visit(key, vertex, pathResult.path, moves, barges, visits++, pathResult);
    if (known == null) {
      suspect(pathResult);
    }
    best.put(key, visit);
    open.add(visit);
  }

  /**
   * In the later rounds calls barge only before the first woken thread goes on, to keep them small.
   */
  private int barges(Visit from, PathResult pathResult) {
    boolean called = !pathResult.path.get(pathResult.path.size() - 1).operation().isEmpty();
    return called ? from.barges + 1 : sleepers > many ? sleepers : from.barges;
  }

  private void keep(Counterexample example) {
    String key = example.violation.isError() + example.violation.key();
    examples.merge(key, example, (old, fresh) -> fresh.path.size() < old.path.size() ? fresh : old);
  }
}
