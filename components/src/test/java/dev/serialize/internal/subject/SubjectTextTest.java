package dev.serialize.internal.subject;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.serialize.internal.text.UsageException;
import java.util.List;
import org.junit.jupiter.api.Test;

class SubjectTextTest {
  @Test
  void protocolsReadBack() {
    List<List<String>> chains = List.of(List.of("enter", "exit"), List.of("a", "b", "c"));
    SubjectText text = new SubjectText("Gate(2)", "", "");
    assertEquals(chains, SubjectText.ofWords(text.withProtocols(chains).words()).chains());
    assertEquals(List.of(), text.withProtocols(List.of()).chains());
  }

  @Test
  void aProtocolNeedsTwoMethods() {
    assertThrows(UsageException.class, new SubjectText("Gate", "", "enter")::chains);
  }
}
