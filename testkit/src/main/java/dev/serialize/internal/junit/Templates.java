package dev.serialize.internal.junit;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.platform.engine.DiscoverySelector;
import org.junit.platform.engine.UniqueId;
import org.junit.platform.engine.discovery.IterationSelector;

/** How Jupiter names the parts of its templates and factories. */
final class Templates {
  private static final String CLASS_INVOCATION = "class-template-invocation";
  private static final List<String> NUMBERED =
      List.of(CLASS_INVOCATION, "test-template-invocation", "dynamic-test", "dynamic-container");

  private Templates() {}

  /** The class of such a selector is missing before JUnit 5.9. */
  static boolean isIteration(DiscoverySelector selector) {
    return selector.getClass().getSimpleName().equals("IterationSelector");
  }

  /**
   * The IDs that the selected iterations may have.
   *
   * @param containers finds the templates and factories that a selector stands for
   */
  static List<UniqueId> iterations(
      DiscoverySelector selector, Function<DiscoverySelector, Stream<UniqueId>> containers) {
    IterationSelector iterations = (IterationSelector) selector;
    List<UniqueId> ids = new ArrayList<>();
    for (UniqueId container : containers.apply(iterations.getParentSelector()).toList()) {
      for (int index : iterations.getIterationIndices()) {
        NUMBERED.forEach(type -> ids.add(container.append(type, "#" + (index + 1))));
      }
    }
    return ids;
  }

  /** Whether the ID is of one of a class template's methods, or lies above or below one. */
  static boolean isAmong(UniqueId id, Collection<UniqueId> methods) {
    UniqueId general = withoutInvocations(id);
    return methods.stream()
        .anyMatch(
            method ->
                Stream.of(id, general)
                    .anyMatch(own -> own.hasPrefix(method) || method.hasPrefix(own)));
  }

  private static UniqueId withoutInvocations(UniqueId id) {
    List<UniqueId.Segment> segments = id.getSegments();
    return TestNode.append(
        UniqueId.root(segments.get(0).getType(), segments.get(0).getValue()),
        segments.stream()
            .skip(1)
            .filter(each -> !each.getType().equals(CLASS_INVOCATION))
            .toList());
  }
}
