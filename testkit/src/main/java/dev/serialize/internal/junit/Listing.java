package dev.serialize.internal.junit;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.junit.platform.engine.TestDescriptor;
import org.junit.platform.engine.UniqueId;
import org.junit.platform.launcher.TestIdentifier;

/** Finds the tests of a template or factory, which exist only once its code has run. */
final class Listing {
  private Listing() {}

  /** Holds null if the run has failed. */
  private record Made(@Nullable List<TestIdentifier> tests) implements Jobs.Result {
    @Override
    public boolean isVoid() {
      return tests == null;
    }
  }

  private static Made list(TestCase container, Allowance allowance) {
    try {
      Suite.attach();
      return new Made(new TestSearch(container, allowance).list());
    } catch (RuntimeException | LinkageError saidByItsSearch) {
      return new Made(null);
    }
  }

  /** Gives the node its children. Returns false if a run could not make them. */
  static boolean expand(TestNode node, TestCase container, Allowance allowance, Jobs jobs) {
    List<TestIdentifier> made = jobs.call(() -> list(container, allowance)).tests;
    if (made == null) {
      return false;
    }
    TestDescriptor root = node;
    while (root.getParent().isPresent() && root instanceof TestNode) {
      root = root.getParent().get();
    }
    Map<String, TestNode> nodes = new HashMap<>(Map.of(container.id.toString(), node));
    Map<String, String> names =
        new HashMap<>(
            Map.of(
                container.id.toString(), container.method == null ? "" : container.name + " > "));
    TestCase previous = container.previous;
    for (TestIdentifier original : made) {
      UniqueId id = UniqueId.parse(original.getUniqueId());
      String parentId = original.getParentId().orElse("");
      String name = names.get(parentId) + original.getDisplayName();
      names.put(original.getUniqueId(), name + " > ");
      TestCase test = original.isTest() ? container.child(id, name) : null;
      if (test != null) {
        test.previous = previous;
        test.isOnlyInvocation = made.size() == 1;
        previous = test;
      }
      TestNode parent = nodes.get(parentId);
      if (parent != null
          && (node.chosen.isEmpty()
              || node.chosen.stream()
                  .anyMatch(chosen -> chosen.hasPrefix(id) || id.hasPrefix(chosen)))) {
        TestNode child = new TestNode(root.getUniqueId(), original, test);
        child.isDynamic = true;
        parent.addChild(child);
        nodes.put(original.getUniqueId(), child);
      }
    }
    return true;
  }
}
