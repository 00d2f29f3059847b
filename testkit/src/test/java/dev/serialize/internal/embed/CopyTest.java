package dev.serialize.internal.embed;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class CopyTest {
  @Test
  void eachCopyIsAnObjectOfItsOwn() throws Exception {
    Copy<List<String>> copy = new Copy<>(new ArrayList<>(List.of("a")));
    copy.in(getClass().getClassLoader()).add("b");
    assertEquals(List.of("a"), copy.in(getClass().getClassLoader()));
  }

  @Test
  void whatTheJdkCannotSerializeIsShared() throws Exception {
    List<Thread> original = List.of(Thread.currentThread());
    assertEquals(original, new Copy<>(original).in(getClass().getClassLoader()));
  }
}
