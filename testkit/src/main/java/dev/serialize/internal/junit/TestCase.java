package dev.serialize.internal.junit;

import dev.serialize.internal.model.Rng;
import java.io.Serializable;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.junit.platform.commons.support.AnnotationSupport;
import org.junit.platform.engine.TestEngine;
import org.junit.platform.engine.TestSource;
import org.junit.platform.engine.UniqueId;
import org.junit.platform.engine.support.descriptor.ClassSource;
import org.junit.platform.engine.support.descriptor.MethodSource;

/** One test as its own engine knows it, or a container whose tests only a run can tell. */
@SuppressWarnings("serial") // Only its replacement is written.
final class TestCase implements Serializable {
  final TestEngine engine;
  final Map<String, String> parameters;
  final UniqueId id;

  /** The classes around it, the outermost first. There is at least one. */
  final List<Class<?>> classes;

  /** Null unless the engine is Jupiter. */
  final @Nullable Method method;

  final String methodName;
  final String name;

  /** The signatures of its failures that are known to come at real speed too. */
  final Set<String> confirmed = new HashSet<>();

  KnownFailures known;

  private final @Nullable MethodSource source;

  /** For a copy in another JVM, in place of {@link #previous}. */
  private List<UniqueId> earlier = List.of();

  /** The test that its class runs before it. */
  @Nullable TestCase previous;

  /** For a class template: the methods that the build has selected. Otherwise null. */
  @Nullable List<UniqueId> methods;

  /** Whether its method is more than this one test. */
  boolean sharesMethod;

  /** Whether it is the only test that its template makes when none fails. */
  boolean isOnlyInvocation;

  /**
   * The first seed, unless an option gives one. The rows of a template may come in an order that
   * depends on the seed, as from {@code Set.of}, so they all begin with the seed that listed them.
   */
  long seed = Rng.drawSeed();

  TestCase(
      TestEngine engine,
      Map<String, String> parameters,
      UniqueId id,
      List<Class<?>> classes,
      @Nullable TestSource source,
      String name) {
    this.engine = engine;
    this.parameters = parameters;
    this.id = id;
    this.classes = classes;
    this.name = name;
    this.source = source instanceof MethodSource named ? named : null;
    methodName = source instanceof MethodSource named ? named.getMethodName() : "";
    method = isJupiter() && source instanceof MethodSource named ? named.getJavaMethod() : null;
    known = new KnownFailures(type().getName(), lastingName());
  }

  /** Its name in a baseline, which the rows of one method share. */
  String lastingName() {
    return methodName.isEmpty() ? name : methodName;
  }

  /** What a run executes, with no other test of its class. */
  TestSubject subject() {
    PlainTest plain = PlainTest.of(this);
    return plain != null ? plain : new EngineTest(this, id, List.of());
  }

  /** A test that this container makes. */
  TestCase child(UniqueId childId, String childName) {
    TestCase child =
        new TestCase(
            engine,
            parameters,
            childId,
            classes,
            method == null ? null : MethodSource.from(type(), method),
            childName);
    child.sharesMethod = true;
    if (method == null
        || !AnnotationSupport.isAnnotated(method, org.junit.jupiter.api.RepeatedTest.class)) {
      child.seed = seed;
    }
    return child;
  }

  boolean isMarked() {
    return !TestSelection.marks(scopes()).isEmpty();
  }

  boolean isJupiter() {
    return engine.getId().equals(Launchers.JUPITER);
  }

  Class<?> type() {
    return classes.get(classes.size() - 1);
  }

  /** What may bear annotations that apply to it, from the outermost class to the method. */
  List<AnnotatedElement> scopes() {
    List<AnnotatedElement> scopes = new ArrayList<>(classes);
    if (method != null) {
      scopes.add(method);
    }
    return scopes;
  }

  /** Its outermost class, as its engine knows that. */
  UniqueId classId() {
    return TestNode.append(UniqueId.forEngine(engine.getId()), id.getSegments().subList(1, 2));
  }

  /** The tests that its class runs before it, in their order. */
  List<UniqueId> predecessors() {
    Deque<UniqueId> ids = new ArrayDeque<>(earlier);
    for (TestCase test = previous; test != null; test = test.previous) {
      ids.push(test.id);
    }
    return List.copyOf(ids);
  }

  private Object writeReplace() {
    return new Sent(
        engine.getId(),
        parameters,
        id,
        classes.stream().map(Class::getName).toList(),
        source,
        name,
        predecessors(),
        methods,
        sharesMethod,
        isOnlyInvocation,
        seed,
        known);
  }

  /** Names its classes, since to write one would initialize it. */
  private record Sent(
      String engine,
      Map<String, String> parameters,
      UniqueId id,
      List<String> classes,
      @Nullable MethodSource source,
      String name,
      List<UniqueId> earlier,
      @Nullable List<UniqueId> methods,
      boolean sharesMethod,
      boolean isOnlyInvocation,
      long seed,
      KnownFailures known)
      implements Serializable {
    private Object readResolve() {
      TestCase test =
          new TestCase(
              Launchers.engine(engine),
              parameters,
              id,
              classes.stream()
                  .<Class<?>>map(type -> ClassSource.from(type).getJavaClass())
                  .toList(),
              source,
              name);
      test.earlier = earlier;
      test.methods = methods;
      test.sharesMethod = sharesMethod;
      test.isOnlyInvocation = isOnlyInvocation;
      test.seed = seed;
      test.known = known;
      return test;
    }
  }
}
