package dev.serialize.internal.analysis;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.memory.ThreadClocks;
import dev.serialize.internal.memory.VectorClock;
import dev.serialize.internal.model.Names;
import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Scheduler;
import dev.serialize.internal.model.Shadow;
import dev.serialize.internal.model.Site;
import dev.serialize.internal.model.Task;
import dev.serialize.internal.result.Tally;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Finds locks that threads took in orders which could deadlock, though they did not. A cycle is
 * ruled out if one thread makes two of its edges, if two are made under a common lock, or if one
 * thread's start or end lies between two.
 */
public final class LockOrder implements Analysis {
  private static final int MAX_EDGES = 10_000;
  private static final int MAX_CYCLE = 8;

  /** How many edges the search for cycles follows at most. */
  private static final int MAX_VISITS = 100_000;

  /** A thread took a lock while it held others. */
  private record Edge(Task task, int epoch, List<Shadow> held, Shadow taken) {}

  private record Occasion(Site site, VectorClock clock) {}

  private final ThreadClocks clocks = new ThreadClocks();
  private final Map<Edge, Occasion> edges = new LinkedHashMap<>();
  private final IdentityHashMap<Shadow, List<Edge>> byHeld = new IdentityHashMap<>();
  private List<Task> tasks = List.of();
  private int visits;

  @Override
  public void begin(Scheduler scheduler) {
    tasks = scheduler.threads.all();
  }

  @Override
  public void event(Task task, Op op, @Nullable Shadow target, long detail, Site site) {
    if (op == Op.START || op == Op.JOIN || op == Op.INSPECT) {
      clocks.follow(task, op, target, detail, tasks);
    } else if ((op == Op.ENTER || op == Op.WAKE || op == Op.LOCK)
        && task.locks.size() > 1
        && site.inProgram
        && target != null) {
      List<Shadow> held = List.copyOf(task.locks.subList(0, task.locks.size() - 1));
      VectorClock clock = clocks.of(task);
      Edge edge = new Edge(task, clock.get(task.id), held, target);
      // A thread that only tries can back out.
      if (!site.subject.equals("tryLock")
          && !held.contains(target)
          && edges.size() < MAX_EDGES
          && !edges.containsKey(edge)) {
        edges.put(edge, new Occasion(site, clock.copy()));
        held.forEach(lock -> byHeld.computeIfAbsent(lock, unused -> new ArrayList<>()).add(edge));
      }
    }
  }

  @Override
  public void addWarnings(Tally tally) {
    for (Edge edge : edges.keySet()) {
      extend(new ArrayList<>(List.of(edge)), tally);
    }
  }

  private void extend(List<Edge> chain, Tally tally) {
    Edge first = chain.get(0);
    Shadow wanted = chain.get(chain.size() - 1).taken;
    if (first.held.contains(wanted)) {
      warn(chain, tally);
      return;
    }
    for (Edge next : byHeld.getOrDefault(wanted, List.of())) {
      // Each cycle is found once, from its first thread.
      if (++visits < MAX_VISITS
          && chain.size() < MAX_CYCLE
          && next.task.id > first.task.id
          && chain.stream().allMatch(edge -> canMeet(edge, next))) {
        chain.add(next);
        extend(chain, tally);
        chain.remove(chain.size() - 1);
      }
    }
  }

  private boolean canMeet(Edge a, Edge b) {
    return a.task != b.task
        && Collections.disjoint(a.held, b.held)
        && a.epoch > occasion(b).clock.get(a.task.id)
        && b.epoch > occasion(a).clock.get(b.task.id);
  }

  private Occasion occasion(Edge edge) {
    return requireNonNull(edges.get(edge));
  }

  private void warn(List<Edge> cycle, Tally tally) {
    Names names = new Names();
    Set<String> places = new TreeSet<>();
    StringJoiner text = new StringJoiner("; ", "lock-order cycle, which could deadlock: ", "");
    Shadow held = cycle.get(cycle.size() - 1).taken;
    for (Edge edge : cycle) {
      places.add(occasion(edge).site.toString());
      String holding = names.of(held);
      text.add(
          "\""
              + edge.task.label()
              + "\" holds "
              + holding
              + " and takes "
              + names.of(edge.taken)
              + " at "
              + occasion(edge).site);
      held = edge.taken;
    }
    tally.warn("lock order " + places, text.toString());
  }
}
