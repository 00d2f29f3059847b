package dev.serialize.internal.junit;

import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.extension.ExtensionContext;

/** The calls that JUnit would have made for one test, on its own instances. */
final class TestCalls {
  enum Phase {
    BEFORE,
    TEST,
    AFTER
  }

  record Call(
      Phase phase, Method method, @Nullable Object target, List<@Nullable Object> arguments) {}

  final ExtensionContext context;
  final List<Call> calls = new ArrayList<>();

  /** The test's instances, the outermost first. */
  final List<Object> instances;

  /** For each instance, the arguments of its constructor. */
  final List<List<Object>> constructions = new ArrayList<>();

  TestCalls(ExtensionContext context, Map<Class<?>, List<Object>> constructed) {
    this.context = context;
    instances = context.getRequiredTestInstances().getAllInstances();
    instances.forEach(
        instance -> constructions.add(constructed.getOrDefault(instance.getClass(), List.of())));
  }

  /** False if something kept JUnit from coming to the test itself. */
  boolean hasTest() {
    return calls.stream().anyMatch(call -> call.phase == Phase.TEST);
  }
}
