package dev.serialize.internal.result;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.serialize.internal.model.Ending;
import dev.serialize.internal.model.FailureKind;
import java.util.List;
import org.junit.jupiter.api.Test;

class FindingTest {
  @Test
  void aHangIsNamedByItsKindAndPlacedByItsMessage() {
    Finding finding =
        Finding.of(
            Ending.failure(FailureKind.DORMANCY, "it waits at Shop.kt:16", "[A.kt:3]", List.of()),
            1);

    assertEquals("dormancy", finding.lastingName);
    assertEquals(List.of("Shop.kt:16"), finding.places);
  }

  @Test
  void aDeadlockIsNamedByItsFiles() {
    Ending ending =
        Ending.failure(FailureKind.DEADLOCK, "", "[B.java:7, A.java:12, B.java:9]", List.of());

    assertEquals("deadlock in A.java, B.java", Finding.lastingName(ending));
  }
}
