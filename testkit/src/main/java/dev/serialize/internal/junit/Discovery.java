package dev.serialize.internal.junit;

import java.lang.reflect.AnnotatedElement;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.platform.engine.DiscoverySelector;
import org.junit.platform.engine.EngineDiscoveryRequest;
import org.junit.platform.engine.FilterResult;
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
import org.junit.platform.launcher.PostDiscoveryFilter;
import org.junit.platform.launcher.TestIdentifier;
import org.junit.platform.launcher.TestPlan;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;

/** Asks the other engines for their tests, and copies the part of their trees that is ours. */
final class Discovery {
  private final EngineDiscoveryRequest request;
  private final TestDescriptor root;
  private final Map<String, String> parameters;
  private final TestPatterns patterns;
  private final List<DiscoverySelector> selectors = new ArrayList<>();

  /** The tests that were asked for by their IDs. */
  private final List<UniqueId> named = new ArrayList<>();

  private final @Nullable UniqueId only;
  private @Nullable TestCase latest;

  /** The leaves as filters see them. The methods of a class template are gone from the plan. */
  private final List<TestIdentifier> unpruned = new ArrayList<>();

  Discovery(EngineDiscoveryRequest request, TestDescriptor root) {
    this.request = request;
    this.root = root;
    parameters = Launchers.parameters(request.getConfigurationParameters());
    TestPatterns given = TestPatterns.parse(parameters.get(TestSelection.CLASSES));
    boolean isInSuite =
        root.getUniqueId().getSegments().stream()
            .anyMatch(
                segment ->
                    segment.getType().equals("suite")
                        && given.includes(List.of(segment.getValue()), ""));
    patterns = isInSuite ? given.inSuite() : given;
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
    if (!Platform.hasSessions()) {
      Claims.forget();
    }
    for (TestEngine engine : Launchers.engines()) {
      boolean excluded =
          request instanceof LauncherDiscoveryRequest outer
              && outer.getEngineFilters().stream()
                  .anyMatch(filter -> filter.apply(engine).excluded());
      // Only Jupiter's tests can be marked.
      if (!excluded && (!patterns.isEmpty() || engine.getId().equals(Launchers.JUPITER))) {
        nameIterations(engine);
        TestPlan plan = discover(engine, selectors);
        for (TestIdentifier top : plan.getRoots()) {
          for (TestIdentifier child : plan.getChildren(top)) {
            latest = null;
            copy(engine, plan, child, List.of(), root);
          }
        }
      }
    }
  }

  /** An engine keeps to itself which iterations it was asked for, so they get IDs here. */
  private void nameIterations(TestEngine engine) {
    List<DiscoverySelector> iterations = selectors.stream().filter(Templates::isIteration).toList();
    if (!iterations.isEmpty()) {
      List<UniqueId> whole =
          leavesOf(
              engine, selectors.stream().filter(each -> !Templates.isIteration(each)).toList());
      for (DiscoverySelector selector : iterations) {
        named.addAll(
            Templates.iterations(
                selector,
                parent ->
                    leavesOf(engine, List.of(parent)).stream().filter(id -> !whole.contains(id))));
      }
    }
  }

  private List<UniqueId> leavesOf(TestEngine engine, List<DiscoverySelector> wanted) {
    TestPlan plan = discover(engine, wanted);
    return plan.getRoots().stream()
        .flatMap(top -> plan.getDescendants(top).stream())
        .filter(each -> plan.getChildren(each).isEmpty())
        .map(each -> UniqueId.parse(each.getUniqueId()))
        .toList();
  }

  private TestPlan discover(TestEngine engine, List<DiscoverySelector> wanted) {
    unpruned.clear();
    PostDiscoveryFilter notingLeaves =
        descriptor -> {
          if (descriptor.getChildren().isEmpty()) {
            unpruned.add(TestIdentifier.from(descriptor));
          }
          return FilterResult.included("");
        };
    return Launchers.of(engine)
        .discover(
            LauncherDiscoveryRequestBuilder.request()
                .selectors(wanted)
                .filters(notingLeaves)
                .filters(
                    request.getFiltersByType(ClassNameFilter.class).toArray(new ClassNameFilter[0]))
                .filters(
                    request
                        .getFiltersByType(PackageNameFilter.class)
                        .toArray(new PackageNameFilter[0]))
                .configurationParameters(parameters)
                .build());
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
          && !patterns.isEmpty()) {
        node.whole =
            new TestCase(engine, parameters, id, classes, null, "(all its tests in one run)");
        node.size =
            (int)
                plan.getDescendants(original).stream()
                    .filter(each -> plan.getChildren(each).isEmpty())
                    .count();
      }
      List<TestNode> below = node.getDescendants().stream().map(TestNode.class::cast).toList();
      if (parent != root && !below.isEmpty()) {
        parent.addChild(node);
      } else if (below.stream().anyMatch(each -> each.test != null)) {
        parent.addChild(node);
        below.stream()
            .flatMap(each -> Stream.ofNullable(each.unsearched))
            .forEach(test -> claim(test.id));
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
      List<TestIdentifier> methods =
          source instanceof ClassSource && original.isContainer() ? methodsOf(id) : List.of();
      if (!methods.isEmpty()) {
        claimTemplate(test, original, methods, parent);
      } else if (TestSelection.covers(test.scopes(), test.methodName, patterns)) {
        claim(test.id);
        add(test, original, parent);
      } else if (Build.isSurefire() && only == null && parent != root) {
        TestNode node = new TestNode(root.getUniqueId(), original, null);
        node.unsearched = test;
        node.chosen = chosenOf(test);
        parent.addChild(node);
      }
    }
  }

  private List<TestIdentifier> methodsOf(UniqueId template) {
    return unpruned.stream()
        .filter(
            leaf ->
                leaf.getSource().orElse(null) instanceof MethodSource
                    && UniqueId.parse(leaf.getUniqueId()).hasPrefix(template))
        .toList();
  }

  /** Its methods stay in the tree until the build's filters have seen them. */
  private void claimTemplate(
      TestCase test, TestIdentifier original, List<TestIdentifier> methods, TestDescriptor parent) {
    List<TestIdentifier> covered =
        methods.stream()
            .filter(method -> covers(test, (MethodSource) method.getSource().orElseThrow()))
            .toList();
    covered.forEach(method -> claim(UniqueId.parse(method.getUniqueId())));
    TestNode node = covered.isEmpty() ? null : add(test, original, parent);
    if (node != null) {
      test.methods = List.of();
      covered.forEach(
          method ->
              node.addChild(
                  new TestNode(
                      root.getUniqueId(),
                      method,
                      test.child(UniqueId.parse(method.getUniqueId()), ""))));
    }
  }

  private boolean covers(TestCase template, MethodSource method) {
    List<AnnotatedElement> scopes = template.scopes();
    scopes.addAll(List.of(method.getJavaClass(), method.getJavaMethod()));
    return TestSelection.covers(scopes, method.getMethodName(), patterns);
  }

  private void claim(UniqueId test) {
    // Inside a suite, the IDs of all engines begin with the suite's.
    UniqueId own = root.getUniqueId();
    Claims.add(
        own.getSegments().size() == 1
            ? test
            : TestNode.append(own.removeLastSegment(), test.getSegments()));
  }

  /** Returns null if a replay command wants another test. */
  private @Nullable TestNode add(TestCase test, TestIdentifier original, TestDescriptor parent) {
    if (only != null && !only.hasPrefix(test.id) && !test.id.hasPrefix(only)) {
      return null;
    }
    TestNode node = new TestNode(root.getUniqueId(), original, test);
    node.chosen = chosenOf(test);
    parent.addChild(node);
    return node;
  }

  private List<UniqueId> chosenOf(TestCase test) {
    return (only == null ? named : List.of(only))
        .stream().filter(id -> id.hasPrefix(test.id)).toList();
  }
}
