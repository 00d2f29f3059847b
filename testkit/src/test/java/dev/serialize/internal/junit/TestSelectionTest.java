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
    TestPatterns patterns = TestPatterns.parse(" com.acme.*, Queue* ");
    assertTrue(patterns.includes(List.of("com.acme.PoolTest"), "works"));
    assertTrue(patterns.includes(List.of("org.other.QueueTest"), "works"));
    assertFalse(patterns.includes(List.of("org.other.PoolTest"), "works"));
    assertTrue(TestPatterns.parse(" ").isEmpty());
  }

  @Test
  void aPatternMayNameMethodsAndMayExclude() {
    TestPatterns patterns = TestPatterns.parse("*Test,PoolIT#a+b*,!RaceTest#loses,!Slow*");
    assertTrue(patterns.includes(List.of("p.RaceTest"), "wins"));
    assertFalse(patterns.includes(List.of("p.RaceTest"), "loses"));
    assertTrue(patterns.includes(List.of("p.PoolIT"), "borrows"));
    assertFalse(patterns.includes(List.of("p.PoolIT"), "closes"));
    assertTrue(patterns.mayInclude("p.RaceTest"));
    assertFalse(patterns.mayInclude("p.SlowTest"));
    assertTrue(TestPatterns.parse("!Slow*").includes(List.of("p.Any"), "works"));
  }

  @Test
  void aClassIsCoveredIfItIsMarkedOrNamed() {
    assertTrue(TestSelection.covers(List.of(Outer.class), "", TestPatterns.parse("")));
    assertTrue(TestSelection.covers(List.of(String.class), "", TestPatterns.parse("String")));
    assertFalse(TestSelection.covers(List.of(String.class), "", TestPatterns.parse("")));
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
