package dev.serialize.internal.junit;

import dev.serialize.internal.model.Verdict;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.platform.engine.ConfigurationParameters;
import org.junit.platform.engine.EngineExecutionListener;
import org.junit.platform.engine.TestDescriptor;
import org.junit.platform.engine.TestExecutionResult;
import org.opentest4j.TestAbortedException;

/** Searches the tests of a tree in their order, and tells the launcher how each has ended. */
final class SuiteExecution {
  /** The annotations by which an engine may skip a test, which a launcher must hear beforehand. */
  private static final Pattern CONDITION = Pattern.compile("(Disabled|Enabled).*");

  private final EngineExecutionListener listener;
  private final String duration;

  /** What one run of each test has shown, if there is a budget. */
  private final Map<TestCase, Judgement> surveyed = new HashMap<>();

  /** The templates and factories that have made their tests, and whether that went well. */
  private final Map<TestNode, Boolean> listed = new HashMap<>();

  private @Nullable Budget budget;
  private int failures;

  SuiteExecution(EngineExecutionListener listener, ConfigurationParameters parameters) {
    this.listener = listener;
    duration = parameters.get(Budget.PROPERTY).orElse("");
  }

  void run(TestDescriptor root) {
    listener.executionStarted(root);
    if (Budget.isValid(duration) && !root.getChildren().isEmpty()) {
      List<TestCase> tests =
          root.getDescendants().stream()
              .flatMap(node -> Stream.ofNullable(((TestNode) node).test))
              .toList();
      Budget shared = new Budget(duration, tests);
      children(root).forEach(child -> survey(child, shared));
      budget = shared;
    }
    children(root).forEach(this::execute);
    listener.executionFinished(root, TestExecutionResult.successful());
  }

  private static List<TestNode> children(TestDescriptor parent) {
    return parent.getChildren().stream().map(TestNode.class::cast).toList();
  }

  /** Runs each test once, to count those that have threads. */
  private void survey(TestNode node, Budget shared) {
    TestCase test = testOf(node);
    if (test == null) {
      children(node).forEach(child -> survey(child, shared));
      return;
    }
    Judgement first = Judgement.of(test, unused -> new TestSearch(test, 0).survey());
    if (first.thrown() == null) {
      surveyed.put(test, first);
    }
    shared.takers += first.thrown() == null && first.result().threads ? 1 : 0;
  }

  private void execute(TestNode node) {
    if (node.isDynamic) {
      listener.dynamicTestRegistered(node);
    }
    TestCase test = testOf(node);
    if (test == null) {
      listener.executionStarted(node);
      int before = failures;
      children(node).forEach(this::execute);
      listener.executionFinished(
          node, failures == before ? runTogether(node) : TestExecutionResult.successful());
      return;
    }
    boolean early = !isConditional(test);
    if (early) {
      listener.executionStarted(node);
    }
    Judgement judgement = judge(test);
    Throwable thrown = judgement.thrown();
    failures += thrown == null || thrown instanceof TestAbortedException ? 0 : 1;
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
  private static TestExecutionResult runTogether(TestNode node) {
    TestCase whole = node.whole;
    List<TestNode> tests =
        node.getDescendants().stream()
            .map(TestNode.class::cast)
            .filter(each -> each.test != null && !each.isDynamic)
            .toList();
    if (whole != null
        && tests.size() == node.size
        && (node.getDescendants().size() > 1 || !whole.isJupiter())
        && tests.stream().allMatch(each -> each.chosen.isEmpty())) {
      Judgement judgement =
          Judgement.of(whole, test -> new TestSearch(test, TestSearch.NO_BUDGET).runTogether());

      if (judgement.result().verdict.equals(Verdict.FAIL.label()) && !judgement.startsSearch()) {
        judgement.publish();
        return TestExecutionResult.failed(judgement.thrown());
      }
    }
    return TestExecutionResult.successful();
  }

  private static boolean isConditional(TestCase test) {
    return test.scopes().stream()
        .flatMap(scope -> Arrays.stream(scope.getAnnotations()))
        .anyMatch(mark -> CONDITION.matcher(mark.annotationType().getSimpleName()).matches());
  }

  private Judgement judge(TestCase test) {
    Judgement first = surveyed.remove(test);
    if (first != null && !first.result().threads) {
      return first;
    }
    long share = budget == null ? TestSearch.NO_BUDGET : budget.share(first != null);
    Judgement judgement =
        first != null && share == 0
            ? first
            : Judgement.of(test, unused -> new TestSearch(test, share).run());
    judgement.result().budgetSpent =
        first != null && judgement.thrown() == null && judgement.result().runs == 1;
    return judgement;
  }

  /** Null for a container. A template that cannot make its tests is searched as one test. */
  private @Nullable TestCase testOf(TestNode node) {
    TestCase test = node.test;
    return test != null
            && node.mayRegisterTests()
            && listed.computeIfAbsent(node, unused -> Listing.expand(node, test))
        ? null
        : test;
  }
}
