package dev.serialize.internal.strategy;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.serialize.internal.model.Rng;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FaultPlanTest {
  private static final int SEEDS = 2000;

  private static List<List<Integer>> faultsInRunsOf(int calls) {
    return IntStream.range(0, SEEDS)
        .mapToObj(seed -> new FaultPlan(new Rng(seed, 0)))
        .map(plan -> IntStream.range(0, calls).filter(call -> plan.isDue()).boxed().toList())
        .toList();
  }

  @ParameterizedTest
  @ValueSource(ints = {5, 50, 500, 5000})
  void mostRunsOfAnyLengthHaveOneOrTwoFaults(int calls) {
    long usual =
        faultsInRunsOf(calls).stream().filter(run -> run.size() == 1 || run.size() == 2).count();
    assertTrue(usual > SEEDS / 2, usual + " of " + SEEDS);
  }

  @ParameterizedTest
  @ValueSource(ints = {10, 100, 5000})
  void eachTenthOfARunGetsFaults(int calls) {
    Map<Integer, Long> byTenth =
        faultsInRunsOf(calls).stream()
            .flatMap(List::stream)
            .collect(Collectors.groupingBy(call -> 10 * call / calls, Collectors.counting()));
    assertEquals(10, byTenth.size());
    assertTrue(Collections.min(byTenth.values()) > SEEDS / 200, byTenth::toString);
  }
}
