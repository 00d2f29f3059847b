package dev.serialize.internal.junit;

import java.util.HashSet;
import java.util.Set;
import org.junit.platform.engine.FilterResult;
import org.junit.platform.engine.TestDescriptor;
import org.junit.platform.engine.TestSource;
import org.junit.platform.engine.UniqueId;
import org.junit.platform.launcher.PostDiscoveryFilter;

/**
 * Drops from the other engines the tests that {@link SerializeEngine} has taken. The launcher
 * filters once all engines have looked for tests, on the same thread.
 */
public final class Claims implements PostDiscoveryFilter {
  private static final ThreadLocal<Set<UniqueId>> CLAIMED = ThreadLocal.withInitial(HashSet::new);

  public Claims() {}

  static void add(UniqueId test) {
    CLAIMED.get().add(test);
  }

  /** Comes as a launcher begins to look for tests. */
  static void forget() {
    CLAIMED.remove();
  }

  @Override
  public FilterResult apply(TestDescriptor test) {
    TestSource source = test.getSource().orElse(null);
    boolean claimed = TestSelection.isTwin(test.getUniqueId(), source);
    for (TestDescriptor next = test; next != null; next = next.getParent().orElse(null)) {
      claimed |= CLAIMED.get().contains(next.getUniqueId());
    }
    return FilterResult.includedIf(!claimed, () -> "", () -> "Serialize runs it");
  }
}
