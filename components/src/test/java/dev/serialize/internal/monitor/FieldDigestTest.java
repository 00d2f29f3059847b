package dev.serialize.internal.monitor;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.serialize.internal.text.UsageException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

@SuppressWarnings("UnusedVariable") // The fields are read by reflection.
class FieldDigestTest {
  static class Base {
    private static int made = 1;
    private boolean open = true;
  }

  static final class Buffer extends Base {
    private final int capacity = 4;
    private final List<Integer> items = new ArrayList<>(List.of(7, 8));
    private long puts = 90;
  }

  @Test
  void largeNumbersAreAlikeAndConstantsAreLeftOut() {
    assertEquals("items=[2] puts=many open=true made=1", new FieldDigest(5).of(new Buffer()));
  }

  @Test
  void readsInheritedAndStaticFields() {
    assertEquals(true, FieldDigest.read(new Buffer(), "open"));
    assertEquals(1, FieldDigest.read(new Buffer(), "made"));
    assertThrows(UsageException.class, () -> FieldDigest.read(new Buffer(), "size"));
  }
}
