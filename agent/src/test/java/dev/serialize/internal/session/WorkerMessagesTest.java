package dev.serialize.internal.session;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import dev.serialize.internal.model.Gap;
import dev.serialize.internal.model.Gaps;
import org.junit.jupiter.api.Test;

class WorkerMessagesTest {
  @Test
  void everyGapComesThroughWithItsDetailsOnOneLine() {
    Gaps sent = new Gaps();
    for (Gap gap : Gap.values()) {
      sent.add(gap, "a \"detail\"\nof <" + gap + ">");
    }

    String line = WorkerMessages.encode(sent);
    Gaps received = WorkerMessages.decode(line, Gaps.class);

    assertFalse(line.contains("\n"));
    assertEquals(sent.kinds(), received.kinds());
    assertEquals(sent.warnings(), received.warnings());
    assertEquals(sent.describe(Gap.OPAQUE_CALLS), received.describe(Gap.OPAQUE_CALLS));
  }
}
