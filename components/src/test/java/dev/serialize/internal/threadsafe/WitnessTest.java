package dev.serialize.internal.threadsafe;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.serialize.internal.text.UsageException;
import java.util.List;
import org.junit.jupiter.api.Test;

class WitnessTest {
  private static Witness stored(String result) {
    return Witness.parse(
        List.of("--scenario", "1:get", result, "orders=", "culprit=0"), Histories.SPEC);
  }

  @Test
  void aMaskedPartMayHaveAnyValue() {
    Witness witness = stored("returns Snapshot#1(count=1, time=?)");
    assertTrue(witness.fits(Histories.get(new Histories.Snapshot(1, 99))));
    assertFalse(witness.fits(Histories.get(new Histories.Snapshot(2, 99))));
  }

  @Test
  void aScheduleThatHoldsNoStateOfABeanStillFits() {
    assertTrue(stored("returns Snapshot#1").fits(Histories.get(new Histories.Snapshot(1, 99))));
    assertFalse(stored("returns Snapshot#2").fits(Histories.get(new Histories.Snapshot(1, 99))));
  }

  @Test
  void itsWordsReadBack() {
    Witness witness = stored("returns 1");
    assertEquals(List.of("returns 1"), Witness.parse(witness.words(), Histories.SPEC).results());
    assertThrows(
        UsageException.class, () -> Witness.parse(witness.words().subList(0, 4), Histories.SPEC));
  }
}
