package dev.serialize.internal.search;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.model.Gap;
import dev.serialize.internal.model.Gaps;
import dev.serialize.internal.options.Option;
import dev.serialize.internal.options.Options;
import dev.serialize.internal.text.Text;
import java.util.ArrayList;
import java.util.List;

/**
 * A depth-first search over schedules, which keeps only the path of its latest run. The strategies
 * differ in what they add to the nodes of that path: {@code reach} the variants of its races, the
 * others every thread that could have stepped.
 */
public final class Search {
  /** Runs that the inside of JDK calls may take, unless the user has asked for it. */
  private static final int MAX_OPEN_RUNS = 2000;

  private final boolean byRaces;
  private final boolean prunes;
  private final int maxPreemptions;

  final List<Node> path = new ArrayList<>();

  Prefix.Style style;
  final Gaps gaps = new Gaps();
  boolean exhausted;
  long runs;

  /** The gaps of the runs that have opened the JDK, in a search that began with it closed. */
  private final Gaps whileOpen = new Gaps();

  /** Whether the search is to begin again with the JDK open, once it is through with it closed. */
  private boolean opensLater;

  /** While it does so: the run at which it gives that up. */
  private long lastOpenRun;

  public Search(Options options) {
    // A search that is kept in a file makes one run for each start of a JVM.
    opensLater = !options.has(Option.JDK) && !options.has(Option.STATE);
    boolean bounded = options.has(Option.MAX_PREEMPTIONS);
    // Of two equivalent schedules, a reduction could keep the one that is beyond the bound.
    byRaces = !bounded && options.is(Option.STRATEGY, "reach");
    boolean byData = !bounded && options.is(Option.STRATEGY, "exitblock-rw");
    prunes = byRaces || byData;
    maxPreemptions = bounded ? (int) options.number(Option.MAX_PREEMPTIONS) : Integer.MAX_VALUE;
    // With no stall, sleeps decide who is first in a lock's queue, and guards would forget that.
    boolean guarded = options.nanos(Option.STALL) > 0;
    style =
        new Prefix.Style(
            guarded,
            !bounded && !byRaces,
            byData,
            options.is(Option.JDK, "open"),
            Prefix.Grain.FINE);
  }

  public long runs() {
    return runs;
  }

  public boolean isExhausted() {
    return exhausted;
  }

  public Extent extent() {
    Gaps all = new Gaps();
    all.addAll(gaps);
    all.addAll(whileOpen);
    return new Extent(exhausted, exhausted || lastOpenRun > 0, all);
  }

  /** The prefix of the next run, whose execution must be fed back before the one after. */
  public Prefix next() {
    return path.isEmpty()
        ? new Prefix(List.of(), 0, List.of(), style)
        : prefix(path.size() - 1, path.get(path.size() - 1).pending.get(0));
  }

  /** Up to so many prefixes that {@link #next} will return sooner or later, the soonest first. */
  public List<Prefix> upcoming(int count) {
    List<Prefix> prefixes = new ArrayList<>();
    for (int depth = path.size() - 1; depth >= 0; depth--) {
      for (Node.Branch pending : path.get(depth).pending) {
        if (prefixes.size() == count) {
          return prefixes;
        }
        prefixes.add(prefix(depth, pending));
      }
    }
    return prefixes;
  }

  private Prefix prefix(int depth, Node.Branch first) {
    List<Move> moves = new ArrayList<>(depth + 8);
    for (int i = 0; i < depth; i++) {
      moves.add(path.get(i).taken.move);
    }
    leftmost(first).forEach(next -> moves.add(next.step.move));
    List<Long> avoided = new ArrayList<>();
    if (style.data()) {
      Node node = path.get(depth);
      node.asleep.forEach(step -> avoided.add(step.move.thread()));
      avoided.add(node.taken.move.thread());
      node.pending.stream()
          .takeWhile(other -> other != first)
          .forEach(other -> avoided.add(other.step.move.thread()));
    }
    return new Prefix(moves, depth, avoided, style);
  }

  private static List<Node.Branch> leftmost(Node.Branch first) {
    List<Node.Branch> chain = new ArrayList<>(List.of(first));
    for (Node.Branch last = first; !last.next.isEmpty(); last = last.next.get(0)) {
      chain.add(last.next.get(0));
    }
    return chain;
  }

  /** Learns from the run that followed {@link #next}. */
  public void feed(Execution execution) {
    runs++;
    (lastOpenRun > 0 ? whileOpen : gaps).addAll(execution.gaps);
    if (style.guarded() && execution.seesQueues || style.eager() && execution.seesLives) {
      // The program can tell apart what was taken to be the same, so all is to do again.
      style =
          style.with(
              style.guarded() && !execution.seesQueues, style.eager() && !execution.seesLives);
      path.clear();
      return;
    }

    int fork = Math.max(0, path.size() - 1);
    List<Node.Branch> chain =
        path.isEmpty() ? List.of() : leftmost(path.get(fork).pending.remove(0));
    if (!execution.spoilt && execution.steps.size() > fork) {
      number(execution);
      int length = extend(execution, fork, chain);
      if (byRaces) {
        RaceVariants.plant(execution, path, length);
      }
    }
    while (!path.isEmpty() && path.get(path.size() - 1).pending.isEmpty()) {
      path.remove(path.size() - 1);
    }
    exhausted = path.isEmpty();
    considerOpening();
  }

  private void considerOpening() {
    if (lastOpenRun > 0) {
      if (exhausted) {
        gaps.remove(Gap.CLOSED_CALLS);
      }
      exhausted |= runs >= lastOpenRun;
    } else if (exhausted && opensLater && gaps.has(Gap.CLOSED_CALLS)) {
      opensLater = false;
      exhausted = false;
      lastOpenRun = runs + MAX_OPEN_RUNS;
      style = style.opened();
    }
  }

  private void number(Execution execution) {
    for (int i = 0; i < execution.steps.size(); i++) {
      execution.steps.get(i).index = i;
      execution.steps.get(i).run = runs;
    }
    execution.blocked.forEach(step -> step.run = runs);
    requireNonNull(execution.tick).run = runs;
  }

  /** Makes the path that of the execution. Returns how many of its steps are new or lead to new. */
  private int extend(Execution execution, int fork, List<Node.Branch> chain) {
    List<Step> steps = execution.steps;
    for (int i = 0; i < fork; i++) {
      path.get(i).taken = steps.get(i);
    }
    for (int i = fork; i < steps.size(); i++) {
      Step step = steps.get(i);
      boolean fresh = i == path.size();
      Node node = fresh ? child(step) : path.get(i);
      if (!fresh) {
        node.asleep.add(node.taken);
        node.taken = step;
      } else if (i - fork < chain.size() && i > fork && i <= execution.followed) {
        List<Node.Branch> siblings = chain.get(i - fork - 1).next;
        node.pending.addAll(siblings.subList(1, siblings.size()));
      }
      if (node.sleeps(step.move)) {
        // From here on the run repeats an earlier one.
        if (fresh) {
          offerRivals(node, byRaces ? node.pending.isEmpty() ? 1 : 0 : Integer.MAX_VALUE);
        }
        return i;
      }
      if (!byRaces) {
        step.alternatives.forEach(node::offer);
        offerRivals(node, fresh ? Integer.MAX_VALUE : 0);
      }
    }
    return steps.size();
  }

  private Node child(Step step) {
    Node node = new Node(step);
    if (!path.isEmpty()) {
      Node parent = path.get(path.size() - 1);
      node.preemptions = parent.preemptions + cost(parent.taken, parent.taken.move.thread());
      for (Step sleeper : prunes ? parent.asleep : List.<Step>of()) {
        if (!sleeper.dependsOn(parent.taken)) {
          node.asleep.add(sleeper);
        }
      }
    }
    path.add(node);
    return node;
  }

  private void offerRivals(Node node, int most) {
    int before = node.pending.size();
    for (long rival : node.taken.rivals) {
      if (node.preemptions + cost(node.taken, rival) > maxPreemptions) {
        gaps.add(
            Gap.OUT_OF_REACH,
            "there are schedules with more than " + Text.count(maxPreemptions, "preemption"));
      } else if (node.pending.size() - before < most) {
        node.offer(Move.of(rival));
      }
    }
  }

  /** 1 if letting the thread step at this decision is a preemption. */
  private static int cost(Step decision, long thread) {
    return decision.hasRunning && decision.running != thread ? 1 : 0;
  }
}
