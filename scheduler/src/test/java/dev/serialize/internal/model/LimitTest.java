package dev.serialize.internal.model;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

class LimitTest {
  private static final long HOUR = TimeUnit.HOURS.toNanos(1);

  @Test
  void endsAtItsCount() {
    Limit limit = Limit.of(3, HOUR);
    assertEquals(List.of(true, false), List.of(limit.allows(2), limit.allows(3)));
  }

  @Test
  void endsWhenItsTimeIsUp() {
    assertFalse(Limit.ofTime(0).allows(0));
    assertFalse(Limit.ofTime(-HOUR).share(0.5).hasTime());
  }

  @Test
  void noShareOfEndlessTimeOverflows() {
    assertEquals(Limit.ENDLESS, Limit.NONE.share(2).nanosLeft());
    assertTrue(Limit.ofTime(Long.MAX_VALUE - 1).share(2).hasTime());
  }

  @Test
  void aShareKeepsTheCount() {
    Limit half = Limit.of(7, HOUR).share(0.5);
    assertEquals(7, half.count());
    assertTrue(half.nanosLeft() <= HOUR / 2 && half.hasTime());
  }
}
