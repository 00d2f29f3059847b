package dev.serialize.internal.monitor;

import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The abstract states that the search has met, numbered from 0, the initial one. */
public final class StateGraph {
  /** One abstract state. */
  static final class Vertex {
    final int number;
    final AbstractState state;
    final int depth;
    final Set<Edge> edges = new LinkedHashSet<>();

    /** The edge by which it was first reached, and where from. */
    @Nullable Vertex parent;

    boolean hasError;
    boolean stalled;

    /** Whether all its moves have been tried and have led to states that were gone on from. */
    boolean closed;

    Vertex(int number, AbstractState state, int depth) {
      this.number = number;
      this.state = state;
      this.depth = depth;
    }
  }

  /** A transition, named by the thread that is in the critical section during it. */
  record Edge(String label, Vertex to) {}

  private final Map<String, Vertex> byKey = new LinkedHashMap<>();

  Collection<Vertex> vertices() {
    return byKey.values();
  }

  Vertex reach(@Nullable Vertex from, String label, AbstractState state) {
    Vertex to = byKey.get(state.key());
    if (to == null) {
      to = new Vertex(byKey.size(), state, from == null ? 0 : from.depth + 1);
      to.parent = from;
      byKey.put(state.key(), to);
    }
    if (from != null) {
      from.edges.add(new Edge(label, to));
    }
    return to;
  }

  public int size() {
    return byKey.size();
  }

  public int transitions() {
    return vertices().stream().mapToInt(vertex -> vertex.edges.size()).sum();
  }

  /** The leaves of the search tree: transitions to known states, and states with no way on. */
  public int paths() {
    return transitions()
        - Math.max(0, size() - 1)
        + (int) vertices().stream().filter(vertex -> vertex.edges.isEmpty()).count();
  }

  /** Whether some path from the state has a transition whose label passes the test. */
  boolean leadsTo(Vertex start, Predicate<String> wanted) {
    return leadsTo(start, label -> true, wanted);
  }

  /** Whether a new call of the operation returns with no wait, if no other thread moves. */
  boolean returnsAtOnce(Vertex start, String operation) {
    Pattern own =
        Pattern.compile("(resume )?" + Pattern.quote(operation) + ": (is held back.*|returns)");
    return leadsTo(start, own.asMatchPredicate(), label -> label.endsWith(": returns"));
  }

  private static boolean leadsTo(
      Vertex start, Predicate<String> allowed, Predicate<String> wanted) {
    Set<Vertex> seen = new HashSet<>(List.of(start));
    for (Deque<Vertex> open = new ArrayDeque<>(seen); !open.isEmpty(); ) {
      for (Edge edge : open.remove().edges) {
        if (allowed.test(edge.label) && wanted.test(edge.label)) {
          return true;
        } else if (allowed.test(edge.label) && seen.add(edge.to)) {
          open.add(edge.to);
        }
      }
    }
    return false;
  }

  /** The states from which it is certain that a thread waits with a lock for ever. */
  Set<Vertex> stalledForEver() {
    Set<Vertex> hopeless = new HashSet<>();
    vertices().stream().filter(vertex -> vertex.stalled && vertex.closed).forEach(hopeless::add);
    List<Vertex> escaping;
    do {
      escaping =
          hopeless.stream()
              .filter(vertex -> vertex.edges.stream().anyMatch(edge -> !hopeless.contains(edge.to)))
              .toList();
      escaping.forEach(hopeless::remove);
    } while (!escaping.isEmpty());
    return hopeless;
  }
}
