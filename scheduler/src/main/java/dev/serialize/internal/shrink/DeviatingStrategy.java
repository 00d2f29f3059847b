package dev.serialize.internal.shrink;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.model.Candidates;
import dev.serialize.internal.model.Choice;
import dev.serialize.internal.model.Strategy;
import dev.serialize.internal.model.Task;
import dev.serialize.internal.strategy.RoundRobin;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Preempts nobody, except on a given path of departures from that rule, and lists the paths that
 * have one more.
 */
final class DeviatingStrategy implements Strategy {
  /** At the nth choice of the run, this option; and before that, the path up to there. */
  record Deviation(@Nullable Deviation before, int choice, int option, int preemptions) {
    static final Deviation NONE = new Deviation(null, -1, 0, 0);
  }

  private static final int MAX_BRANCHES = 1000;

  final List<Deviation> branches = new ArrayList<>();

  private final Deviation deviation;
  private final int maxPreemptions;
  private final Map<Integer, Integer> departures = new HashMap<>();
  private final Strategy usual = new RoundRobin();
  private int choices;
  private boolean ticked;

  DeviatingStrategy(Deviation deviation, int maxPreemptions) {
    this.deviation = deviation;
    this.maxPreemptions = maxPreemptions;
    for (Deviation part = deviation; part != null; part = part.before) {
      departures.put(part.choice, part.option);
    }
  }

  @Override
  public Task pick(Candidates candidates, Task last) {
    Task next = usual.pick(candidates, last);
    if (candidates.size() > 1) {
      boolean preempts = !ticked && next == last && !last.op.givesWay();
      next =
          requireNonNull(
              choose(Choice.ofThread(candidates, last, next), preempts ? 1 : 0).thread());
    }
    ticked = next.id == Task.CLOCK;
    return next;
  }

  @Override
  public Choice.Option choose(Choice choice) {
    // The lengths of delays would crowd out all other departures, and a stale read is a last
    // resort.
    return choice.kind() == Choice.Topic.DELAY || choice.kind() == Choice.Topic.STALE
        ? choice.usual()
        : choose(choice, 0);
  }

  private Choice.Option choose(Choice choice, int cost) {
    int number = choices++;
    int options = choice.options().size();
    if (number > deviation.choice && deviation.preemptions + cost <= maxPreemptions) {
      for (int option = 0; option < options && branches.size() < MAX_BRANCHES; option++) {
        if (option != choice.fallback()) {
          branches.add(new Deviation(deviation, number, option, deviation.preemptions + cost));
        }
      }
    }
    return choice
        .options()
        .get(Math.min(options - 1, departures.getOrDefault(number, choice.fallback())));
  }
}
