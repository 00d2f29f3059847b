package dev.serialize.internal.report;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NarratorTest {
  @ParameterizedTest
  @CsvSource({
    "0, 0",
    "100, 0.1us",
    "1000, 1us",
    "123456, 123us",
    "50000300, 50ms",
    "1500000000, 1.5s",
    "86400000000000, 86400s"
  })
  void givesTimesToAboutThreeDigits(long nanos, String text) {
    assertEquals(text, Narrator.time(nanos));
  }
}
