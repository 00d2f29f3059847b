package dev.serialize.internal.schedule;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;

import dev.serialize.internal.model.Choice;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class DecisionTest {
  /** Holds for a new kind of choice as soon as it has its wording. */
  @ParameterizedTest
  @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "THREAD")
  void everyKindReadsBackFromItsLine(Choice.Topic kind) {
    Decision first = new Decision(kind, 1, 1);
    Decision second = new Decision(kind, 2, 1);

    assertEquals(first, Decision.parse(first.toString(), List.of()));
    assertEquals(second, Decision.parse(second.toString(), List.of(first)));
    assertNull(Decision.parse(first + "!", List.of()));
  }
}
