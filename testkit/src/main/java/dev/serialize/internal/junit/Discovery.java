package dev.serialize.internal.junit;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.junit.platform.engine.DiscoverySelector;
import org.junit.platform.engine.EngineDiscoveryRequest;
import org.junit.platform.engine.TestDescriptor;
import org.junit.platform.engine.TestEngine;
import org.junit.platform.engine.TestSource;
import org.junit.platform.engine.UniqueId;
import org.junit.platform.engine.discovery.ClassNameFilter;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.engine.discovery.PackageNameFilter;
import org.junit.platform.engine.discovery.UniqueIdSelector;
import org.junit.platform.engine.support.descriptor.ClassSource;
import org.junit.platform.engine.support.descriptor.MethodSource;
import org.junit.platform.launcher.LauncherDiscoveryRequest;
import org.junit.platform.launcher.TestIdentifier;
import org.junit.platform.launcher.TestPlan;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;

/** Asks the other engines for their tests, and copies the part of their trees that is ours. */
final class Discovery {
  private final EngineDiscoveryRequest request;
  private final TestDescriptor root;
  private final Map<String, String> parameters;
  private final List<String> patterns;
  private final List<DiscoverySelector> selectors = new ArrayList<>();

  /** The tests that were asked for by their IDs. */
  private final List<UniqueId> named = new ArrayList<>();

  private final @Nullable UniqueId only;
  private @Nullable TestCase latest;

  Discovery(EngineDiscoveryRequest request, TestDescriptor root) {
    this.request = request;
    this.root = root;
    parameters = Launchers.parameters(request.getConfigurationParameters());
    List<String> given = TestSelection.patterns(parameters.get(TestSelection.CLASSES));
    // To name a suite is to name all its classes.
    boolean isInSuite =
        root.getUniqueId().getSegments().stream()
            .anyMatch(
                segment ->
                    segment.getType().equals("suite")
                        && TestSelection.matches(segment.getValue(), given));
    patterns = isInSuite ? List.of("*") : given;
    only = TestSelection.only(parameters.get(TestSelection.ONLY));
    for (DiscoverySelector selector : request.getSelectorsByType(DiscoverySelector.class)) {
      if (selector instanceof UniqueIdSelector byId) {
        UniqueId id = byId.getUniqueId();
        id = id.hasPrefix(root.getUniqueId()) ? TestNode.originalId(root.getUniqueId(), id) : id;
        if (id != null) {
          named.add(id);
          selectors.add(DiscoverySelectors.selectUniqueId(id));
        }
      } else {
        selectors.add(selector);
      }
    }
  }

  void run() {
    for (TestEngine engine : Launchers.engines()) {
      boolean excluded =
          request instanceof LauncherDiscoveryRequest outer
              && outer.getEngineFilters().stream()
                  .anyMatch(filter -> filter.apply(engine).excluded());
      // Only Jupiter's tests can be marked.
      if (!excluded && (!patterns.isEmpty() || engine.getId().equals(Launchers.JUPITER))) {
        TestPlan plan = Launchers.of(engine).discover(innerRequest());
        for (TestIdentifier top : plan.getRoots()) {
          for (TestIdentifier child : plan.getChildren(top)) {
            latest = null;
            copy(engine, plan, child, List.of(), root);
          }
        }
      }
    }
  }

  private LauncherDiscoveryRequest innerRequest() {
    return LauncherDiscoveryRequestBuilder.request()
        .selectors(selectors)
        .filters(request.getFiltersByType(ClassNameFilter.class).toArray(new ClassNameFilter[0]))
        .filters(
            request.getFiltersByType(PackageNameFilter.class).toArray(new PackageNameFilter[0]))
        .configurationParameters(parameters)
        .build();
  }

  private void copy(
      TestEngine engine,
      TestPlan plan,
      TestIdentifier original,
      List<Class<?>> outer,
      TestDescriptor parent) {
    UniqueId id = UniqueId.parse(original.getUniqueId());
    TestSource source = original.getSource().orElse(null);
    List<Class<?>> classes = new ArrayList<>(outer);
    if (source instanceof ClassSource type && !classes.contains(type.getJavaClass())) {
      classes.add(type.getJavaClass());
    }
    if (!plan.getChildren(original).isEmpty()) {
      TestNode node = new TestNode(root.getUniqueId(), original, null);
      plan.getChildren(original).forEach(child -> copy(engine, plan, child, classes, node));
      if (parent == root
          && source instanceof ClassSource
          && TestSelection.marks(List.copyOf(classes)).isEmpty()
          && TestSelection.covers(List.copyOf(classes), patterns)) {
        node.whole =
            new TestCase(engine, parameters, id, classes, null, "(all its tests in one run)");
        node.size =
            (int)
                plan.getDescendants(original).stream()
                    .filter(each -> plan.getChildren(each).isEmpty())
                    .count();
      }
      if (!node.getChildren().isEmpty()) {
        parent.addChild(node);
      }
    } else if (!classes.isEmpty() && !TestSelection.isTwin(id, source)) {
      String name = original.getDisplayName();
      boolean byMethod = engine.getId().equals(Launchers.JUPITER) && source instanceof MethodSource;
      TestCase test =
          new TestCase(
              engine,
              parameters,
              id,
              classes,
              source,
              byMethod ? original.getLegacyReportingName().replace("()", "") : name);
      test.sharesMethod = !byMethod && !test.name.equals(test.methodName);
      test.previous = latest;
      latest = test;
      if (TestSelection.covers(test.scopes(), patterns)) {
        claim(test, original, parent);
      }
    }
  }

  private void claim(TestCase test, TestIdentifier original, TestDescriptor parent) {
    // Inside a suite, the IDs of all engines begin with the suite's.
    UniqueId own = root.getUniqueId();
    Claims.add(
        own.getSegments().size() == 1
            ? test.id
            : TestNode.append(own.removeLastSegment(), test.id.getSegments()));
    if (only == null || only.hasPrefix(test.id) || test.id.hasPrefix(only)) {
      TestNode node = new TestNode(own, original, test);
      node.chosen =
          (only == null ? named : List.of(only))
              .stream().filter(id -> id.hasPrefix(test.id)).toList();
      parent.addChild(node);
    }
  }
}
