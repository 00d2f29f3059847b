package dev.serialize.internal.junit;

import dev.serialize.internal.text.Ticker;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.extension.AfterTestExecutionCallback;
import org.junit.jupiter.api.extension.ConditionEvaluationResult;
import org.junit.jupiter.api.extension.DynamicTestInvocationContext;
import org.junit.jupiter.api.extension.ExecutionCondition;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.InvocationInterceptor;
import org.junit.jupiter.api.extension.ReflectiveInvocationContext;
import org.junit.platform.engine.UniqueId;
import org.junit.platform.engine.support.descriptor.MethodSource;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;

/**
 * Inside a run it lists tests and reports a failure early. Outside, it searches the tests that
 * {@link SerializeEngine} would have taken, for a build that leaves that engine out.
 */
public final class InterleavedExtension
    implements ExecutionCondition, InvocationInterceptor, AfterTestExecutionCallback {
  public InterleavedExtension() {}

  @Override
  public ConditionEvaluationResult evaluateExecutionCondition(ExtensionContext context) {
    UniqueId id = UniqueId.parse(context.getUniqueId());
    if (runsFor(context, EngineTest.LISTING)
        && Set.of("method", "test-template-invocation").contains(id.getLastSegment().getType())) {
      return ConditionEvaluationResult.disabled("it is only listed");
    }
    return TestSelection.isTwin(id, context.getTestMethod().map(MethodSource::from).orElse(null))
        ? ConditionEvaluationResult.disabled("runs with its parameters")
        : ConditionEvaluationResult.enabled(null);
  }

  /** Whether this is inside a run, which has that target. */
  private static boolean runsFor(ExtensionContext context, String target) {
    return context.getConfigurationParameter(EngineTest.INSIDE).equals(Optional.of(target));
  }

  /** What the clean-up runs into, such as a join that never ends, must not hide a failure. */
  @Override
  public void afterTestExecution(ExtensionContext context) {
    if (runsFor(context, context.getUniqueId())) {
      context.getExecutionException().ifPresent(EngineTest::blameUnlessAssumption);
    }
  }

  @Override
  public void interceptBeforeEachMethod(
      Invocation<Void> invocation,
      ReflectiveInvocationContext<Method> call,
      ExtensionContext context)
      throws Throwable {
    skipIfOurs(invocation, context);
  }

  @Override
  public void interceptAfterEachMethod(
      Invocation<Void> invocation,
      ReflectiveInvocationContext<Method> call,
      ExtensionContext context)
      throws Throwable {
    skipIfOurs(invocation, context);
  }

  @Override
  public void interceptTestMethod(
      Invocation<Void> invocation,
      ReflectiveInvocationContext<Method> call,
      ExtensionContext context)
      throws Throwable {
    searchIfOurs(invocation, context);
  }

  @Override
  public void interceptTestTemplateMethod(
      Invocation<Void> invocation,
      ReflectiveInvocationContext<Method> call,
      ExtensionContext context)
      throws Throwable {
    searchIfOurs(invocation, context);
  }

  @Override
  public void interceptDynamicTest(
      Invocation<Void> invocation, DynamicTestInvocationContext call, ExtensionContext context)
      throws Throwable {
    if (runsFor(context, EngineTest.LISTING)) {
      invocation.skip();
    } else {
      searchIfOurs(invocation, context);
    }
  }

  /** A factory has to make its tests outside too, so it needs its set-up. */
  private static void skipIfOurs(Invocation<Void> invocation, ExtensionContext context)
      throws Throwable {
    if (isOurs(context) && !context.getUniqueId().contains("[test-factory:")) {
      invocation.skip();
    } else {
      invocation.proceed();
    }
  }

  @SuppressWarnings("try") // Two resources only have to be closed.
  private static void searchIfOurs(Invocation<Void> invocation, ExtensionContext context)
      throws Throwable {
    if (!isOurs(context)) {
      invocation.proceed();
      return;
    }
    invocation.skip();
    TestCase test = testOf(context);
    Judgement judgement = Verdicts.earlier(test);
    if (judgement == null) {
      try (Ticker unused = Progress.show();
          Jobs jobs = new Jobs("", test.type().getClassLoader());
          JobProcess alsoUnused = jobs.searcher) {
        judgement =
            jobs.call(
                () -> Judgement.of(test, same -> new TestSearch(same, Allowance.ANY).run(null)));
        judgement = jobs.searcher == null ? judgement : Rerun.show(test, judgement);
      }
    }
    judgement = Verdicts.publish(test, judgement);
    if (judgement.thrown() != null) {
      throw judgement.thrown();
    }
  }

  private static boolean isOurs(ExtensionContext context) {
    return context.getConfigurationParameter(EngineTest.INSIDE).isEmpty()
        && TestSelection.covers(
            scopes(context),
            context.getTestMethod().map(Method::getName).orElse(""),
            TestPatterns.parse(
                context.getConfigurationParameter(TestSelection.CLASSES).orElse(null)));
  }

  /** From the outermost class to the method. */
  private static List<AnnotatedElement> scopes(ExtensionContext context) {
    List<AnnotatedElement> scopes = new ArrayList<>();
    for (ExtensionContext next = context; next != null; next = next.getParent().orElse(null)) {
      next.getElement()
          .filter(element -> !scopes.contains(element))
          .ifPresent(element -> scopes.add(0, element));
    }
    return scopes;
  }

  private static TestCase testOf(ExtensionContext context) {
    List<AnnotatedElement> scopes = scopes(context);
    Method method = (Method) scopes.remove(scopes.size() - 1);
    List<Class<?>> classes = scopes.stream().<Class<?>>map(scope -> (Class<?>) scope).toList();
    // Inside a suite, the ID begins with the suite's.
    String id = context.getUniqueId();
    UniqueId own = UniqueId.parse(id.substring(id.lastIndexOf("[engine:")));
    boolean isMade = !own.getLastSegment().getType().equals("method");
    TestCase test =
        new TestCase(
            Launchers.engine(Launchers.JUPITER),
            Launchers.parameters(
                LauncherDiscoveryRequestBuilder.request().build().getConfigurationParameters()),
            own,
            classes,
            MethodSource.from(classes.get(classes.size() - 1), method),
            method.getName() + (isMade ? " > " + context.getDisplayName() : ""));
    test.sharesMethod = isMade;
    return test;
  }
}
