package shop;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.fail;

import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class TaggedTest {
  @Test
  void hasOneTicket() {
    assertEquals(1, new Tickets().left());
  }

  @Test
  @Tag("slow")
  void isExcluded() {
    fail("its tag is excluded");
  }
}
