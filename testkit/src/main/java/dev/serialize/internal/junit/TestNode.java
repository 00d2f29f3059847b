package dev.serialize.internal.junit;

import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.junit.platform.engine.TestTag;
import org.junit.platform.engine.UniqueId;
import org.junit.platform.engine.support.descriptor.AbstractTestDescriptor;
import org.junit.platform.launcher.TestIdentifier;
import org.objectweb.asm.Type;

/** What the launcher sees of another engine's test or container, once Serialize has taken it. */
final class TestNode extends AbstractTestDescriptor {
  /** Null for a container whose children are known. */
  final @Nullable TestCase test;

  /** In place of that, for a test that is executed as it is. */
  @Nullable TestCase unsearched;

  /** The parts of a template or factory that were asked for; empty for all. */
  List<UniqueId> chosen = List.of();

  /** For an outermost class that a property names: all its tests as one, and how many it has. */
  @Nullable TestCase whole;

  int size;

  /** Whether the launcher has yet to be told of it. */
  boolean isDynamic;

  private final TestIdentifier original;

  TestNode(UniqueId root, TestIdentifier original, @Nullable TestCase test) {
    super(
        ownId(root, UniqueId.parse(original.getUniqueId())),
        original.getDisplayName(),
        original.getSource().orElse(null));
    this.original = original;
    this.test = test;
  }

  /**
   * The other engine's segment changes its type, since tools take the last engine for the owner.
   */
  private static UniqueId ownId(UniqueId root, UniqueId original) {
    List<UniqueId.Segment> segments = original.getSegments();
    return append(
        root.append("via", segments.get(0).getValue()), segments.subList(1, segments.size()));
  }

  /** The reverse. Null for the root. */
  static @Nullable UniqueId originalId(UniqueId root, UniqueId own) {
    List<UniqueId.Segment> segments = own.getSegments();
    int via = root.getSegments().size();
    return segments.size() == via
        ? null
        : append(
            UniqueId.forEngine(segments.get(via).getValue()),
            segments.subList(via + 1, segments.size()));
  }

  static UniqueId append(UniqueId start, List<UniqueId.Segment> segments) {
    UniqueId id = start;
    for (UniqueId.Segment segment : segments) {
      id = id.append(segment.getType(), segment.getValue());
    }
    return id;
  }

  /** Only Jupiter can run a part of a container, so that of another engine counts as one test. */
  @Override
  public Type getType() {
    return original.isTest() || test != null && !test.isJupiter() ? Type.TEST : Type.CONTAINER;
  }

  @Override
  public boolean mayRegisterTests() {
    return unsearched != null
        || test != null
            && getType() == Type.CONTAINER
            && (test.methods == null || !test.methods.isEmpty() || !getChildren().isEmpty());
  }

  /** Comes after the filters. As in Jupiter, a class template then keeps its methods to itself. */
  @Override
  public void prune() {
    if (test != null && test.methods != null && !getChildren().isEmpty()) {
      List<TestNode> kept = getChildren().stream().map(TestNode.class::cast).toList();
      test.methods =
          kept.stream().map(method -> UniqueId.parse(method.original.getUniqueId())).toList();
      kept.forEach(this::removeChild);
    }
    super.prune();
  }

  @Override
  public Set<TestTag> getTags() {
    return original.getTags();
  }

  @Override
  public String getLegacyReportingName() {
    return original.getLegacyReportingName();
  }
}
