package dev.serialize.internal.report;

import dev.serialize.internal.model.Site;
import dev.serialize.internal.model.Suspension;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Finds the Kotlin coroutines that wait for each other's mutexes. */
final class MutexCauses {
  private MutexCauses() {}

  /** Returns null if there is no such cycle. */
  static @Nullable Cause find(List<Suspension> suspended) {
    Map<String, Suspension> locking = new HashMap<>();
    suspended.stream()
        .filter(each -> each.locked() != Site.NONE)
        .forEach(each -> locking.put(each.coroutine(), each));
    for (Suspension first : suspended) {
      List<Suspension> chain = new ArrayList<>();
      String next = first.coroutine();
      for (Suspension each = locking.remove(next); each != null; each = locking.remove(next)) {
        chain.add(each);
        next = each.awaited();
      }
      int start = chain.stream().map(Suspension::coroutine).toList().indexOf(next);
      if (start >= 0) {
        return start == chain.size() - 1
            ? cause(
                "a coroutine waits for a Mutex that it holds itself",
                "A Mutex is not re-entrant. Unlock it first.")
            : cause("lock-order cycle", "Lock these mutexes in the same order in every coroutine.");
      }
    }
    return null;
  }

  private static Cause cause(String name, String advice) {
    return new Cause(name, "FF-T2", List.of(advice), List.of());
  }
}
