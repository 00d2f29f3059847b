package dev.serialize.internal.threadsafe;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;

class TraitsTest {
  private final Traits traits = new Traits();

  @Test
  void aResultThatFollowsFromTheArgumentsShowsNothing() {
    traits.observeInOrder(Histories.of(List.of("add(1)", "add(2)", "add(1)"), 1, 2, 1));
    assertFalse(traits.hasEffect("add"));
    traits.observeInOrder(Histories.of(List.of("add(1)"), 5));
    assertTrue(traits.hasEffect("add"));
  }

  @Test
  void aChangeOfTheObjectIsAnEffect() {
    History history = Histories.of(List.of("stamp"), History.VOID);
    history.calls[0].changed = true;
    traits.observe(history);
    assertTrue(traits.hasEffect("stamp"));
  }

  @Test
  void namesWhatCannotBeCompared() {
    Runnable function = () -> {};
    traits.observeInOrder(Histories.of(List.of("get", "stamp"), function, Map.of(1, function)));
    assertEquals(Set.of("get", "stamp().1"), traits.opaque);
  }
}
