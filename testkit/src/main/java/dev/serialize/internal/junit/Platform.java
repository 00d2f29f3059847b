package dev.serialize.internal.junit;

import java.util.Arrays;
import java.util.function.BooleanSupplier;
import org.junit.platform.engine.ExecutionRequest;

/**
 * What the build's release of the JUnit Platform can do. This class must load on every release,
 * since the dependency alone may change nothing.
 */
final class Platform {
  private static final String LAUNCHER = "org.junit.platform.launcher.";

  private Platform() {}

  /** Before 1.7 nothing can take a test away from its own engine. */
  static boolean canBeSearched() {
    try {
      return Arrays.stream(type(LAUNCHER + "core.LauncherConfig").getMethods())
          .anyMatch(method -> method.getName().equals("getAdditionalPostDiscoveryFilters"));
    } catch (ClassNotFoundException | LinkageError e) {
      return false;
    }
  }

  /** They came with 1.8. */
  static boolean hasSessions() {
    try {
      type(LAUNCHER + "LauncherSession");
      return true;
    } catch (ClassNotFoundException e) {
      return false;
    }
  }

  /** Tells whether the launcher wants no more tests, as JUnit 6 does to fail fast. */
  static BooleanSupplier cancellation(ExecutionRequest request) {
    try {
      var getter = ExecutionRequest.class.getMethod("getCancellationToken");
      Object token = getter.invoke(request);
      var question = getter.getReturnType().getMethod("isCancellationRequested");
      return () -> {
        try {
          return (Boolean) question.invoke(token);
        } catch (ReflectiveOperationException e) {
          throw new LinkageError("the launcher's cancellation token cannot be read", e);
        }
      };
    } catch (ReflectiveOperationException before6) {
      return () -> false;
    }
  }

  private static Class<?> type(String name) throws ClassNotFoundException {
    return Class.forName(name, false, Platform.class.getClassLoader());
  }
}
