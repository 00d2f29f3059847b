package dev.serialize.internal.junit;

import dev.serialize.internal.model.Verdict;
import dev.serialize.internal.text.Ticker;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.platform.engine.EngineExecutionListener;
import org.junit.platform.engine.ExecutionRequest;
import org.junit.platform.engine.TestDescriptor;
import org.junit.platform.engine.TestExecutionResult;
import org.opentest4j.TestAbortedException;

/** Searches the tests of a tree in their order, and tells the launcher how each has ended. */
final class SuiteExecution {
  /** The annotations by which an engine may skip a test, which a launcher must hear beforehand. */
  private static final Pattern CONDITION = Pattern.compile("(Disabled|Enabled).*");

  private final TestDescriptor root;
  private final EngineExecutionListener listener;
  private final BooleanSupplier isCancelled;
  private final @Nullable Budget budget;

  /** What one run of each test has shown, if there is a budget. */
  private final Map<TestCase, FirstRun> surveyed = new HashMap<>();

  /** The templates and factories that have made their tests, and whether that went well. */
  private final Map<TestNode, Boolean> listed = new HashMap<>();

  private int unsurveyed;
  private int troubles;

  SuiteExecution(ExecutionRequest request) {
    root = request.getRootTestDescriptor();
    listener = request.getEngineExecutionListener();
    isCancelled = Platform.cancellation(request);
    if (Platform.hasSessions()) {
      SessionStore.shareThatOf(request);
    }
    List<TestCase> tests =
        root.getDescendants().stream()
            .flatMap(node -> Stream.ofNullable(((TestNode) node).test))
            .toList();
    unsurveyed = tests.size();
    String duration = request.getConfigurationParameters().get(Budget.PROPERTY).orElse("");
    budget = Budget.isValid(duration) && !tests.isEmpty() ? new Budget(duration, tests) : null;
  }

  @SuppressWarnings("try") // The ticker only has to be closed.
  void run() {
    try (Ticker unused = Progress.show()) {
      if (budget != null) {
        children(root).forEach(child -> survey(child, budget));
      }
      children(root).forEach(this::execute);
    }
  }

  private static List<TestNode> children(TestDescriptor parent) {
    return parent.getChildren().stream().map(TestNode.class::cast).toList();
  }

  /** Runs each test once, to count those that need a share of the budget. */
  private void survey(TestNode node, Budget shared) {
    TestCase test = testOf(node);
    if (test == null) {
      unsurveyed += node.test == null ? 0 : node.getChildren().size() - 1;
      children(node).forEach(child -> survey(child, shared));
      shared.takers += isRunTogether(node) ? 1 : 0;
    } else if (!isCancelled.getAsBoolean()) {
      boolean isLast = --unsurveyed <= 0;
      FirstRun first =
          shared.isSpent()
              ? FirstRun.settled(Judgement.unreached(test))
              : FirstRun.of(test, shared, isLast);
      if (first.failure() != null) {
        // To tell what kind of failure it is cannot wait, since the first runs may take all the
        // time.
        first = FirstRun.settled(search(test, first, shared.forFailure(first.nanos(), unsurveyed)));
      }
      surveyed.put(test, first);
      shared.takers += first.isFinal() ? 0 : 1;
    }
  }

  private void execute(TestNode node) {
    if (node.isDynamic) {
      listener.dynamicTestRegistered(node);
    }
    if (isCancelled.getAsBoolean()) {
      listener.executionSkipped(node, "Execution cancelled");
      return;
    }
    TestCase test = testOf(node);
    if (test == null) {
      listener.executionStarted(node);
      int before = troubles;
      TestExecutionResult others =
          new Unsearched(root.getUniqueId(), listener).execute(children(node));
      children(node).stream().filter(child -> child.unsearched == null).forEach(this::execute);
      TestExecutionResult together = runTogether(node, troubles == before);
      listener.executionFinished(
          node, others.getStatus() == TestExecutionResult.Status.FAILED ? others : together);
      return;
    }
    boolean early = !isConditional(test);
    if (early) {
      listener.executionStarted(node);
    }
    Judgement judgement = judge(test);
    Throwable thrown = judgement.thrown();
    troubles += thrown == null || thrown instanceof TestAbortedException ? 0 : 1;
    if (!early && thrown instanceof EngineTest.Skipped) {
      judgement.publish();
      listener.executionSkipped(node, thrown.getMessage());
      return;
    }
    if (!early) {
      listener.executionStarted(node);
    }
    judgement.publish();
    listener.executionFinished(
        node,
        thrown == null
            ? TestExecutionResult.successful()
            : thrown instanceof TestAbortedException
                ? TestExecutionResult.aborted(thrown)
                : TestExecutionResult.failed(thrown));
  }

  /** Unless the build has left some of the class's tests out. */
  private static boolean isRunTogether(TestNode node) {
    List<TestNode> tests =
        node.getDescendants().stream()
            .map(TestNode.class::cast)
            .filter(each -> each.test != null && !each.isDynamic)
            .toList();
    return node.whole != null
        && tests.size() == node.size
        && (node.getDescendants().size() > 1 || !node.whole.isJupiter())
        && tests.stream().allMatch(each -> each.chosen.isEmpty());
  }

  private TestExecutionResult runTogether(TestNode node, boolean allHavePassed) {
    TestCase whole = node.whole;
    if (whole != null && isRunTogether(node)) {
      Allowance allowance = share();
      if (allHavePassed && allowance.end().hasTime() && !isCancelled.getAsBoolean()) {
        Judgement judgement =
            Judgement.of(whole, test -> new TestSearch(test, allowance).runTogether());
        if (judgement.result().verdict.equals(Verdict.FAIL.label()) && !judgement.startsSearch()) {
          judgement.publish();
          return TestExecutionResult.failed(judgement.thrown());
        }
      }
    }
    return TestExecutionResult.successful();
  }

  private static boolean isConditional(TestCase test) {
    return test.scopes().stream()
        .flatMap(scope -> Arrays.stream(scope.getAnnotations()))
        .anyMatch(mark -> CONDITION.matcher(mark.annotationType().getSimpleName()).matches());
  }

  private Allowance share() {
    return budget == null ? Allowance.ANY : budget.share();
  }

  private Judgement judge(TestCase test) {
    FirstRun first = surveyed.remove(test);
    return first != null && first.isFinal() ? first.judgement() : search(test, first, share());
  }

  private static Judgement search(TestCase test, @Nullable FirstRun first, Allowance allowance) {
    Judgement judgement =
        first != null && !(first.hasPassed() ? allowance.share() : allowance.end()).hasTime()
            ? first.judgement()
            : Judgement.of(test, unused -> new TestSearch(test, allowance).run(first));
    if (first != null && judgement != first.judgement()) {
      judgement.result().seconds += first.judgement().result().seconds;
    }
    judgement.result().budgetSpent |=
        first != null && judgement.thrown() == null && judgement.result().runs == 1;
    return judgement;
  }

  /** Null for a container. A template that cannot make its tests is searched as one test. */
  private @Nullable TestCase testOf(TestNode node) {
    TestCase test = node.test;
    return test != null
            && node.mayRegisterTests()
            && listed.computeIfAbsent(node, unused -> list(node, test))
        ? null
        : test;
  }

  private boolean list(TestNode node, TestCase template) {
    return budget == null
        ? Listing.expand(node, template, Allowance.ANY)
        : !budget.isSpent() && Listing.expand(node, template, budget.first(false));
  }
}
