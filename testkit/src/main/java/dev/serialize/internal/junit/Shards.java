package dev.serialize.internal.junit;

import dev.serialize.internal.options.Shard;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.platform.engine.TestDescriptor;

/** Deals the tests of each class out to the shards in turn, from a shard that its name picks. */
final class Shards {
  private Shards() {}

  /** The other shards' tests in a tree. A template is one test. */
  static Set<TestNode> othersIn(TestDescriptor root) {
    Set<TestNode> others = new HashSet<>();
    for (TestDescriptor type : root.getChildren()) {
      List<TestNode> tests =
          Stream.concat(Stream.of(type), type.getDescendants().stream())
              .map(TestNode.class::cast)
              .filter(node -> node.test != null)
              .sorted(Comparator.comparing(node -> node.getUniqueId().toString()))
              .toList();
      for (int i = 0; i < tests.size(); i++) {
        if (!isOwn(type, i)) {
          others.add(tests.get(i));
        }
      }
    }
    return others;
  }

  /** Whether this shard has the test of that index. The whole class counts as test -1. */
  static boolean isOwn(TestDescriptor type, int index) {
    Shard shard = Suite.OPTIONS.shard();
    return shard == null
        || Math.floorMod((long) type.getUniqueId().toString().hashCode() + index, shard.count())
            == shard.offset();
  }
}
