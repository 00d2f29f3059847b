package dev.serialize.internal.report;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.serialize.internal.model.Site;
import dev.serialize.internal.model.Suspension;
import java.util.List;
import org.junit.jupiter.api.Test;

class MutexCausesTest {
  private static final Site LOCK = new Site("Bank", "Bank.kt", 7, "lock", 1, true);

  private static Suspension wants(String coroutine, String holder) {
    return new Suspension(coroutine, LOCK, holder, LOCK);
  }

  private static String cause(Suspension... suspended) {
    Cause cause = MutexCauses.find(List.of(suspended));
    return cause == null ? "none" : cause.name();
  }

  @Test
  void findsACycleBehindThoseThatOnlyWaitForIt() {
    assertEquals(
        "lock-order cycle",
        cause(wants("x", "ended"), wants("c", "a"), wants("a", "b"), wants("b", "a")));
    assertEquals(
        "a coroutine waits for a Mutex that it holds itself",
        cause(wants("b", "a"), wants("a", "a")));
  }

  @Test
  void aChainOrAJoinIsNoCycleOfMutexes() {
    assertEquals("none", cause(wants("a", "b"), wants("b", "ended")));
    assertEquals("none", cause(wants("a", "b"), new Suspension("b", LOCK, "a", Site.NONE)));
  }
}
