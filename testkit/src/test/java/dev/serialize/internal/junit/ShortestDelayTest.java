package dev.serialize.internal.junit;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;

class ShortestDelayTest {
  @Test
  void onlyADelayBelowAMillisecondHasADecimal() {
    assertEquals("0.1", ShortestDelay.millis(1).toPlainString());
    assertEquals("0.4", ShortestDelay.millis(449_000).toPlainString());
    assertEquals("1", ShortestDelay.millis(950_000).toPlainString());
    assertEquals("250", ShortestDelay.millis(249_600_000).toPlainString());
  }

  @Test
  void aDelayWithNoPlaceGivesItsLengthAlone() {
    assertEquals(
        "fails if a thread is held up for 20 ms",
        ShortestDelay.describe(20_000_000, null, getClass()));
  }
}
