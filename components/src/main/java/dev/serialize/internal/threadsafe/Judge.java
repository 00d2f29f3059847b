package dev.serialize.internal.threadsafe;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Says whether a history of one scenario has a one-at-a-time order that explains it. It finds out
 * what an order gives by running it, and runs only the orders that it needs.
 */
final class Judge {
  private record Key(List<Integer> order, OneAtATime.Variation variation) {}

  /** Which calls of a history count, and which must end before others begin. */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  private record Demand(History history, boolean[] ignored, List<List<Integer>> orders) {}

  private final Scenario scenario;
  private final ScenarioRunner runner;
  private final Traits traits;
  private final long seed;
  private final Map<Key, History> known = new LinkedHashMap<>();

  private final Map<List<List<String>>, Judge> smaller = new HashMap<>();

  /** The names of the results and parts that are known to differ by themselves here. */
  private Set<String> variances = Set.of();

  /** The calls whose results have differed between runs of one order. */
  private final boolean[] varying;

  /** Whether some order has not ended, so that no history can be called wrong. */
  boolean hasEndlessOrder;

  Judge(Scenario scenario, ScenarioRunner runner, Traits traits, long seed) {
    this.scenario = scenario;
    this.runner = runner;
    this.traits = traits;
    this.seed = seed;
    varying = new boolean[scenario.size()];
  }

  /** Takes how many variations of each order to try before the answer is no. */
  boolean explains(History history, int variations) {
    if (history.hasExited && history.crash().isEmpty() || hasOrder(history, variations)) {
      return true;
    }
    // One at a time no lock is ever taken, so a call that gives up at one is like no call.
    IntPredicate gaveUp =
        call ->
            history.calls[call].hasGivenUp()
                || scenario.opener[call] >= 0 && history.calls[scenario.opener[call]].hasGivenUp();
    if (IntStream.range(0, scenario.size()).noneMatch(gaveUp)) {
      return false;
    }
    History rest = history.without(gaveUp);
    return smaller
        .computeIfAbsent(
            rest.scenario.lanes, lanes -> new Judge(rest.scenario, runner, traits, seed))
        .hasOrder(rest, variations);
  }

  private String[] results(History history) {
    return history.results(variances);
  }

  private boolean hasOrder(History history, int variations) {
    variances = traits.variances.among(scenario.calls);
    Demand demand = new Demand(history, ignored(history), orders(history));
    for (History sequential : known.values()) {
      if (!hasWaiter(sequential) && matches(demand, sequential)) {
        return true;
      }
    }
    for (int number = 0; number <= variations; number++) {
      if (explains(new Demand(history, ignored(history), demand.orders), number)) {
        return true;
      }
    }
    // The last variation may have shown that a result differs by itself.
    return explains(new Demand(history, ignored(history), demand.orders), 0);
  }

  private boolean explains(Demand demand, int number) {
    History history = demand.history;
    boolean longPauses =
        number % 4 == 3 && Arrays.stream(history.calls).anyMatch(call -> call.waited);
    boolean[] onlyStuckDiffer = {false};
    OneAtATime.Variation patient = new OneAtATime.Variation(number, true, longPauses);
    boolean found =
        anyOrder(
            demand,
            true,
            new ArrayList<>(),
            order -> {
              History sequential = run(order, patient);
              if (hasWaiter(sequential)) {
                return false;
              }
              onlyStuckDiffer[0] |=
                  matches(demand, sequential, call -> history.calls[call].ended == 0);
              return matches(demand, sequential);
            });
    // In a barrier or a hand-over, a call must be waiting for another to have its effect.
    OneAtATime.Variation eager = new OneAtATime.Variation(number, false, false);
    boolean waited =
        IntStream.range(0, scenario.size())
            .anyMatch(call -> traits.waiting.contains(scenario.method(call)));
    return found
        || waited
            && !onlyStuckDiffer[0]
            && anyOrder(
                demand, false, new ArrayList<>(), order -> matches(demand, run(order, eager)))
        || hasEndlessOrder;
  }

  /** Whether a call has ended that was still waiting when another began. */
  private static boolean hasWaiter(History sequential) {
    return Arrays.stream(sequential.calls).anyMatch(call -> call.ended > call.began + 1);
  }

  private History run(List<Integer> order, OneAtATime.Variation variation) {
    History sequential = known.get(new Key(order, variation));
    if (sequential == null) {
      // In other variations a change could be the work of a thread that lags behind.
      boolean isPlain = variation.equals(OneAtATime.Variation.PLAIN);
      Predicate<String> watched = method -> isPlain && !traits.hasEffect(method);
      sequential = runner.inOrder(scenario, order, variation, seed, watched);
      traits.observeInOrder(sequential);
      hasEndlessOrder |= sequential.isCutShort();
      known.put(new Key(List.copyOf(order), variation), sequential);
      History plain = run(order, new OneAtATime.Variation(0, variation.isPatient(), false));
      // Among calls that overlap, it is no quirk of the class who is woken or times out first.
      if (variation.isPatient() && !hasWaiter(sequential) && !hasWaiter(plain)
          || variation.changesValues() && !sequential.hasTicked && !plain.hasTicked) {
        noteDifferences(plain, sequential);
      }
    }
    return sequential;
  }

  /**
   * Takes two runs of one order. The first call that differs does so by itself. Later ones may only
   * follow from it, so their results are excused in this scenario alone.
   */
  private void noteDifferences(History plain, History varied) {
    IntPredicate differs =
        call -> !isView(call) && !results(plain)[call].equals(results(varied)[call]);
    List<Integer> ended =
        IntStream.range(0, varying.length)
            .filter(call -> plain.calls[call].ended > 0 && varied.calls[call].ended > 0)
            .boxed()
            .sorted(Comparator.comparingInt(call -> plain.calls[call].ended))
            .toList();
    Set<String> changers = new HashSet<>();
    for (int call : ended) {
      if (differs.test(call)) {
        // The object's own threads may make it differ after any calls.
        traits.variances.blame(
            plain, varied, call, plain.hasOwnThreads ? Set.of() : Set.copyOf(changers));
        variances = traits.variances.among(scenario.calls);
      }
      if (differs.test(call)) {
        break;
      } else if (traits.changing.contains(scenario.method(call))) {
        changers.add(scenario.method(call));
      }
    }
    IntStream.range(0, varying.length).filter(differs).forEach(call -> varying[call] = true);
  }

  private boolean isView(int call) {
    return traits.live.contains(scenario.method(call)) && !scenario.isAfter(call);
  }

  /** An exception counts even where the value would not. */
  private boolean[] ignored(History history) {
    boolean[] ignored = varying.clone();
    for (int i = 0; i < ignored.length; i++) {
      History.Entry call = history.calls[i];
      String method = scenario.method(i);
      ignored[i] |=
          call.ended > 0
              && call.thrown == null
              && (isView(i)
                  || variances.contains(method)
                  || !traits.changing.contains(method)
                      && !traits.waiting.contains(method)
                      && meetsWaiter(history, call));
    }
    return ignored;
  }

  /** A look at the object may count a waiter that has been woken, and has not yet gone on. */
  private boolean meetsWaiter(History history, History.Entry look) {
    for (int i = 0; i < history.calls.length; i++) {
      History.Entry other = history.calls[i];
      if (other.waited
          && other != look
          && other.began < look.ended
          && (other.isPending() || other.ended > look.began)
          && traits.waiting.contains(scenario.method(i))) {
        return true;
      }
    }
    return false;
  }

  private List<List<Integer>> orders(History history) {
    List<List<Integer>> orders = new ArrayList<>();
    for (int first = scenario.start(1); first < scenario.start(scenario.threads + 1); first++) {
      for (int second = scenario.start(1);
          second < scenario.start(scenario.threads + 1);
          second++) {
        if (scenario.laneOf[first] != scenario.laneOf[second] && history.precedes(first, second)) {
          orders.add(List.of(first, second));
        }
      }
    }
    return orders;
  }

  private boolean matches(Demand demand, History sequential) {
    return matches(demand, sequential, call -> false);
  }

  private boolean matches(Demand demand, History sequential, IntPredicate excused) {
    String[] seen = results(demand.history);
    String[] given = results(sequential);
    for (int i = 0; i < seen.length; i++) {
      boolean isAlike =
          demand.ignored[i]
              ? varying[i] || sequential.calls[i].ended > 0
              : seen[i].equals(given[i]);
      if (!isAlike && !excused.test(i)) {
        return false;
      }
    }
    for (int i = 0; i < seen.length; i++) {
      int twin = twinOf(demand.history, i);
      if (twin >= 0 && !sequential.resultAlone(i).equals(sequential.resultAlone(twin))) {
        return false;
      }
    }
    for (List<Integer> pair : demand.orders) {
      if (!sequential.precedes(pair.get(0), pair.get(1))) {
        return false;
      }
    }
    return demand.history.crash().equals(sequential.crash());
  }

  /**
   * Another call of the method that has the same result; -1 if there is none. Ids that hold the
   * time cannot be compared with those of another run, but two must not be equal if they never are.
   * Calls that have slept side by side may rightly see the same time.
   */
  private int twinOf(History history, int call) {
    String method = scenario.method(call);
    boolean makesValues =
        variances.stream()
                .anyMatch(
                    name -> name.equals(method) || name.startsWith(History.partOf(method, "")))
            && traits.changing.contains(method)
            && !history.hasOwnThreads
            && !history.hasTicked
            && history.calls[call].result != null;
    for (int other = 0; makesValues && other < scenario.size(); other++) {
      if (other != call
          && scenario.method(other).equals(method)
          && history.resultAlone(other).equals(history.resultAlone(call))) {
        return other;
      }
    }
    return -1;
  }

  boolean hasTwins(History history) {
    return IntStream.range(0, scenario.size()).anyMatch(call -> twinOf(history, call) >= 0);
  }

  /**
   * Goes through the orders of the calls that have begun, the likeliest first.
   *
   * @param stuckLast whether calls that never end come after all others
   */
  private boolean anyOrder(
      Demand demand, boolean stuckLast, List<Integer> order, Predicate<List<Integer>> test) {
    History.Entry[] calls = demand.history.calls;
    List<Integer> open =
        IntStream.range(scenario.start(1), scenario.start(scenario.threads + 1))
            .filter(call -> calls[call].began > 0 && !order.contains(call))
            .boxed()
            .sorted(Comparator.comparingLong(call -> Integer.toUnsignedLong(calls[call].ended - 1)))
            .toList();
    for (int call : open) {
      boolean mustWait =
          open.contains(call - 1) && scenario.laneOf[call - 1] == scenario.laneOf[call]
              || stuckLast && calls[call].ended == 0 && calls[open.get(0)].ended > 0
              || demand.orders.stream()
                  .anyMatch(pair -> pair.get(1) == call && open.contains(pair.get(0)));
      if (!mustWait) {
        order.add(call);
        boolean found = anyOrder(demand, stuckLast, order, test);
        order.remove(order.size() - 1);
        if (found) {
          return true;
        }
      }
    }
    return open.isEmpty() && test.test(order);
  }

  /** Reduces a history that no order explains to the facts that make it a failure. */
  Witness witness(History history) {
    boolean[] ignored = ignored(history);
    List<List<Integer>> orders = new ArrayList<>(orders(history));
    for (List<Integer> pair : orders(history)) {
      orders.remove(pair);
      if (explains(new Demand(history, ignored, orders), 0)) {
        orders.add(pair);
      }
    }
    List<String> results =
        IntStream.range(0, ignored.length)
            .mapToObj(
                i ->
                    twinOf(history, i) >= 0
                        ? history.results(Set.of())[i]
                        : ignored[i] ? Witness.ANY : results(history)[i])
            .toList();
    History nearest = nearest(history, orders);
    int culprit =
        IntStream.range(0, ignored.length)
            .filter(i -> history.calls[i].began > 0)
            .boxed()
            .max(
                Comparator.comparing(
                        (Integer i) ->
                            !ignored[i]
                                && nearest != null
                                && !results(history)[i].equals(results(nearest)[i]))
                    .thenComparing(i -> history.calls[i].thrown != null)
                    .thenComparing(i -> history.calls[i].isPending()))
            .orElseThrow();
    return new Witness(scenario, results, List.copyOf(orders), culprit);
  }

  /** The one-at-a-time run that keeps these orders and differs in the fewest results. */
  @Nullable History nearest(History history, List<List<Integer>> orders) {
    boolean[] ignored = ignored(history);
    return known.entrySet().stream()
        .filter(entry -> entry.getKey().variation.number() == 0 && !hasWaiter(entry.getValue()))
        .map(Map.Entry::getValue)
        .filter(
            sequential ->
                orders.stream().allMatch(pair -> sequential.precedes(pair.get(0), pair.get(1))))
        .min(
            Comparator.comparingLong(
                sequential ->
                    IntStream.range(0, ignored.length)
                        .filter(
                            i -> !ignored[i] && !results(history)[i].equals(results(sequential)[i]))
                        .count()))
        .orElse(null);
  }
}
