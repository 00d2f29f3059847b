package dev.serialize.internal.threadsafe;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;

class VariancesTest {
  private final Variances variances = new Variances();

  private Set<String> blamed(Object plain, Object varied) {
    variances.blame(Histories.get(plain), Histories.get(varied), 0, Set.of());
    return variances.names();
  }

  @Test
  void blamesOnlyTheInnermostPart() {
    assertEquals(
        Set.of("get().time"),
        blamed(
            Map.of("last", new Histories.Snapshot(1, 5)),
            Map.of("last", new Histories.Snapshot(1, 6))));
  }

  @Test
  void blamesEachPartThatDiffers() {
    assertEquals(
        Set.of("get().count", "get().time"),
        blamed(new Histories.Snapshot(1, 5), new Histories.Snapshot(2, 6)));
  }

  @Test
  void blamesOneNumberOfAText() {
    assertEquals(Set.of("get().#2"), blamed("3 hits at 100", "3 hits at 200"));
  }

  @Test
  void blamesOneNumberOfAnArray() {
    assertEquals(Set.of("get().#1"), blamed(new long[] {100, 3}, new long[] {200, 3}));
  }

  @Test
  void blamesTheMethodIfNoPartAccountsForIt() {
    assertEquals(Set.of("get"), blamed(List.of(1), List.of(1, 2)));
  }

  @Test
  void excusesAResultOnlyWhereItsCauseIsCalled() {
    variances.blame(Histories.get(1), Histories.get(2), 0, Set.of("stamp"));
    assertEquals(Set.of("get"), variances.among(List.of("add(1)", "stamp", "get")));
    assertEquals(Set.of(), variances.among(List.of("add(1)", "get")));
  }
}
