package dev.serialize.internal.junit;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.serialize.internal.options.Option;
import dev.serialize.internal.options.Options;
import dev.serialize.internal.text.UsageException;
import dev.serialize.junit.Interleaved;
import java.util.List;
import org.junit.jupiter.api.Test;

class TestSelectionTest {
  @Interleaved(runs = 5, seed = 3, options = "shrink=0,runs=9")
  static class Outer {}

  @Interleaved(seed = 4)
  static class Inner {}

  @Test
  void aPatternMatchesTheFullOrTheSimpleName() {
    List<String> patterns = TestSelection.patterns(" com.acme.*, Queue* ");
    assertTrue(TestSelection.matches("com.acme.PoolTest", patterns));
    assertTrue(TestSelection.matches("org.other.QueueTest", patterns));
    assertFalse(TestSelection.matches("org.other.PoolTest", patterns));
    assertEquals(List.of(), TestSelection.patterns(" "));
  }

  @Test
  void aClassIsCoveredIfItIsMarkedOrNamed() {
    assertTrue(TestSelection.covers(List.of(Outer.class), List.of()));
    assertTrue(TestSelection.covers(List.of(String.class), List.of("String")));
    assertFalse(TestSelection.covers(List.of(String.class), List.of()));
  }

  @Test
  void anAttributeOverridesTheOptionsAndAnInnerMarkAnOuterOne() {
    Options options = TestSelection.options(List.of(Outer.class, Inner.class));
    assertEquals(5, options.number(Option.RUNS));
    assertEquals(4, options.number(Option.SEED));
    assertEquals(0, options.nanos(Option.SHRINK));
  }

  @Test
  void onlyTakesAUniqueId() {
    assertNull(TestSelection.only(""));
    assertThrows(UsageException.class, () -> TestSelection.only("PoolTest"));
  }
}
