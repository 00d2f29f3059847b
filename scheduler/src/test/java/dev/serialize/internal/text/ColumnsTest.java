package dev.serialize.internal.text;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import org.junit.jupiter.api.Test;

class ColumnsTest {
  @Test
  void wrapsAtSpacesThenAtDotsThenAnywhere() {
    assertEquals(List.of("one two", " three"), Columns.wrap("one two three", 9, " "));
    assertEquals(List.of("Account#1", " .balance"), Columns.wrap("Account#1.balance", 12, " "));
    assertEquals(List.of("abcd", " efg", " h"), Columns.wrap("abcdefgh", 4, " "));
  }

  @Test
  void countsWideCharactersTwiceAndSplitsNoSurrogatePair() {
    assertEquals(List.of("漢漢", "😀😀", "😀"), Columns.wrap("漢漢😀😀😀", 5, ""));
    assertEquals("😀..😀", Columns.fit("😀😀😀😀😀", 7));
  }

  @Test
  void fittingKeepsBothEnds() {
    assertEquals("pool-..ead-12", Columns.fit("pool-1-thread-12", 13));
    assertEquals("main", Columns.fit("main", 4));
  }
}
