package dev.serialize.internal.step;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.serialize.internal.model.Site;
import dev.serialize.internal.text.UsageException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OrderTest {
  @Test
  void whatIsNoCommandNamesAThread() {
    assertEquals(new Order(Order.Verb.PICK, "my worker"), Order.parse(" my worker "));
    assertEquals(new Order(Order.Verb.PICK, ""), Order.parse(""));
  }

  @Test
  void aCountIsOneUnlessGiven() {
    assertEquals(1, Order.parse("back").count());
    assertEquals(12, Order.parse("n 12").count());
  }

  @Test
  void aLineMayComeWithItsFile() {
    Site place = new Site("Bank", "Bank.java", 17, "", 0, true);

    assertTrue(Order.parse("until 17").isAt(place));
    assertTrue(Order.parse("until Bank.java:17").isAt(place));
    assertFalse(Order.parse("until Other.java:17").isAt(place));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "next 0",
        "next -1",
        "back 99999999999999999999",
        "until",
        "until Bank",
        "save",
        "run",
        "finish x"
      })
  void refuses(String line) {
    assertThrows(UsageException.class, () -> Order.parse(line));
  }
}
