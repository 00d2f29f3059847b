package dev.serialize.internal.junit;

import dev.serialize.internal.agent.Attachment;
import dev.serialize.internal.options.Options;
import dev.serialize.internal.text.UsageException;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ConditionEvaluationResult;
import org.junit.jupiter.api.extension.ExecutionCondition;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.InvocationInterceptor;
import org.junit.jupiter.api.extension.ReflectiveInvocationContext;

/** Takes over the tests that are marked {@code @Interleaved}, or whose class a property names. */
public final class InterleavedExtension
    implements ExecutionCondition, InvocationInterceptor, AfterEachCallback {
  private static final ExtensionContext.Namespace NAMESPACE =
      ExtensionContext.Namespace.create(InterleavedExtension.class);

  /** The arguments of the latest construction of each test class. */
  private static final Map<Class<?>, List<Object>> CONSTRUCTED = new ConcurrentHashMap<>();

  public InterleavedExtension() {}

  /** For a launcher that has not loaded the {@link DuplicateTestFilter}. */
  @Override
  public ConditionEvaluationResult evaluateExecutionCondition(ExtensionContext context) {
    boolean twin =
        context.getTestMethod().filter(TestSelection::isTemplate).isPresent()
            && !context.getUniqueId().contains("[test-template:");
    return twin
        ? ConditionEvaluationResult.disabled("runs with its parameters")
        : ConditionEvaluationResult.enabled(null);
  }

  @Override
  public <T> T interceptTestClassConstructor(
      Invocation<T> invocation,
      ReflectiveInvocationContext<Constructor<T>> call,
      ExtensionContext context)
      throws Throwable {
    CONSTRUCTED.put(call.getExecutable().getDeclaringClass(), new ArrayList<>(call.getArguments()));
    return invocation.proceed();
  }

  @Override
  public void interceptBeforeEachMethod(
      Invocation<Void> invocation,
      ReflectiveInvocationContext<Method> call,
      ExtensionContext context)
      throws Throwable {
    note(invocation, call, context, TestCalls.Phase.BEFORE);
  }

  @Override
  public void interceptTestMethod(
      Invocation<Void> invocation,
      ReflectiveInvocationContext<Method> call,
      ExtensionContext context)
      throws Throwable {
    note(invocation, call, context, TestCalls.Phase.TEST);
  }

  @Override
  public void interceptTestTemplateMethod(
      Invocation<Void> invocation,
      ReflectiveInvocationContext<Method> call,
      ExtensionContext context)
      throws Throwable {
    note(invocation, call, context, TestCalls.Phase.TEST);
  }

  @Override
  public <T> T interceptTestFactoryMethod(
      Invocation<T> invocation, ReflectiveInvocationContext<Method> call, ExtensionContext context)
      throws Throwable {
    if (TestSelection.covers(context)) {
      throw new UsageException(
          "a @TestFactory cannot run under Serialize; call Serialize.check in each dynamic test, in a class that is not covered");
    }
    return invocation.proceed();
  }

  @Override
  public void interceptAfterEachMethod(
      Invocation<Void> invocation,
      ReflectiveInvocationContext<Method> call,
      ExtensionContext context)
      throws Throwable {
    note(invocation, call, context, TestCalls.Phase.AFTER);
  }

  private static void note(
      Invocation<Void> invocation,
      ReflectiveInvocationContext<Method> call,
      ExtensionContext context,
      TestCalls.Phase phase)
      throws Throwable {
    if (!TestSelection.covers(context)) {
      invocation.proceed();
      return;
    }
    invocation.skip();
    script(context)
        .calls
        .add(
            new TestCalls.Call(
                phase,
                call.getExecutable(),
                call.getTarget().orElse(null),
                new ArrayList<>(call.getArguments())));
  }

  private static TestCalls script(ExtensionContext context) {
    ExtensionContext.Store store = context.getStore(NAMESPACE);
    TestCalls script = store.get(context.getUniqueId(), TestCalls.class);
    if (script == null) {
      script = new TestCalls(context, CONSTRUCTED);
      store.put(context.getUniqueId(), script);
    }
    return script;
  }

  /** Only now has JUnit resolved the arguments of all the test's methods. */
  @Override
  public void afterEach(ExtensionContext context) throws Exception {
    if (TestSelection.covers(context) && script(context).hasTest()) {
      Options options = TestSelection.options(context);
      Attachment.ensure();
      new InterleavedTest(script(context)).run(options);
    }
  }
}
