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

class UserCommandTest {
  @Test
  void whatIsNoCommandNamesAThread() {
    assertEquals(
        new UserCommand(UserCommand.Verb.PICK, "my worker"), UserCommand.parse(" my worker "));
    assertEquals(new UserCommand(UserCommand.Verb.PICK, ""), UserCommand.parse(""));
  }

  @Test
  void aCountIsOneUnlessGiven() {
    assertEquals(1, UserCommand.parse("back").count());
    assertEquals(12, UserCommand.parse("n 12").count());
  }

  @Test
  void aLineMayComeWithItsFile() {
    Site place = new Site("Bank", "Bank.java", 17, "", 0, true);

    assertTrue(UserCommand.parse("until 17").isAt(place));
    assertTrue(UserCommand.parse("until Bank.java:17").isAt(place));
    assertFalse(UserCommand.parse("until Other.java:17").isAt(place));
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
    assertThrows(UsageException.class, () -> UserCommand.parse(line));
  }
}
