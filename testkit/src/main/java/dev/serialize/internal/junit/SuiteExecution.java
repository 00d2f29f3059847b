package dev.serialize.internal.junit;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElseGet;

import dev.serialize.internal.model.Verdict;
import dev.serialize.internal.suite.Baseline;
import dev.serialize.internal.suite.TestResult;
import dev.serialize.internal.text.Ticker;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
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
  private final Jobs jobs;
  private final @Nullable Budget budget;

  /** What each test has shown before the shares were known, if there is a budget. */
  private final Map<TestCase, Survey> surveyed = new ConcurrentHashMap<>();

  /** What several jobs have found, before the launcher hears of any test. */
  private final Map<TestCase, Judgement> found = new ConcurrentHashMap<>();

  /** The templates and factories that have made their tests, and whether that went well. */
  private final Map<TestNode, Boolean> listed = new ConcurrentHashMap<>();

  private final Set<TestNode> ofOtherShards;
  private final AtomicInteger unsurveyed = new AtomicInteger();

  /** How many tests have failed or were left out, so that their class is not run as a whole. */
  private int troubles;

  SuiteExecution(ExecutionRequest request) {
    root = request.getRootTestDescriptor();
    listener = request.getEngineExecutionListener();
    isCancelled = Platform.cancellation(request);
    if (Platform.hasSessions()) {
      SessionStore.shareThatOf(request);
    }
    ofOtherShards = Shards.othersIn(root);
    SuiteListener.noteShard();
    List<TestCase> tests =
        root.getDescendants().stream()
            .filter(node -> !ofOtherShards.contains(node))
            .flatMap(node -> Stream.ofNullable(((TestNode) node).test))
            .toList();
    unsurveyed.set(tests.size());
    jobs =
        new Jobs(
            tests.isEmpty()
                ? ""
                : request.getConfigurationParameters().get(Jobs.PROPERTY).orElse(""),
            tests.isEmpty() ? getClass().getClassLoader() : tests.get(0).type().getClassLoader());
    String duration = request.getConfigurationParameters().get(Budget.PROPERTY).orElse("");
    budget = tests.isEmpty() ? null : Budget.of(duration, tests, jobs.count);
  }

  @SuppressWarnings("try") // Two resources only have to be closed.
  void run() {
    try (Ticker unused = Progress.show();
        JobProcess alsoUnused = jobs.searcher) {
      try (jobs) {
        if (budget != null) {
          inJobs(root, node -> survey(node, budget));
          jobs.join();
          children(root).stream()
              .filter(SuiteExecution::isRunTogether)
              .forEach(node -> budget.addTaker());
          inJobs(root, node -> probe(node, budget));
          jobs.join();
        }
        if (jobs.count > 1) {
          inJobs(root, this::searchAhead);
          jobs.join();
        }
      }
      children(root).forEach(this::execute);
    }
  }

  private static List<TestNode> children(TestDescriptor parent) {
    return parent.getChildren().stream().map(TestNode.class::cast).toList();
  }

  /** Has the jobs take the tests and templates below a container, in their order. */
  private void inJobs(TestDescriptor parent, Consumer<TestNode> task) {
    for (TestNode child : children(parent)) {
      if (child.test == null || listed.getOrDefault(child, false)) {
        inJobs(child, task);
      } else if (!ofOtherShards.contains(child)) {
        jobs.fork(() -> task.accept(child));
      }
    }
  }

  /** Runs a test once, to count those that need a share of the budget. */
  private void survey(TestNode node, Budget shared) {
    TestCase test = testOf(node);
    if (test == null) {
      unsurveyed.addAndGet(node.getChildren().size() - 1);
      inJobs(node, child -> survey(child, shared));
    } else if (isToBeSearched(test)) {
      int toCome = unsurveyed.decrementAndGet();
      Survey first = firstRun(test, shared, toCome);
      if (first.failure() != null) {
        // To tell what kind of failure it is cannot wait, since the first runs may take all the
        // time.
        shared.reserveForRetry(first.nanos());
        first = Survey.settled(searchInJob(test, first, shared.forFailure(first.nanos(), toCome)));
        if (Suite.OPTIONS.writesBaseline() && first.judgement().isTrouble()) {
          // Other seeds may fail in other ways, which the baseline must have too.
          Judgement unused = test.known.apply(first.judgement());
          first = firstRun(test, shared, toCome);
        }
      }
      test.known.recall(first.judgement().result());
      test.known.learn();
      surveyed.put(test, first);
      if (!first.isFinal()) {
        shared.addTaker();
      }
    }
  }

  private Survey firstRun(TestCase test, Budget shared, int toCome) {
    Allowance allowance = shared.first(toCome <= 0);
    long fairNanos = shared.fairNanos;
    return shared.isSpent()
        ? Survey.settled(Judgement.unreached(test))
        : jobs.call(() -> Survey.ofFirstRun(test, allowance, fairNanos));
  }

  private boolean isToBeSearched(TestCase test) {
    return !isCancelled.getAsBoolean() && Verdicts.earlier(test) == null;
  }

  /**
   * Searches a test briefly. If it soon shows nothing new, the others get the rest of its share.
   */
  private void probe(TestNode node, Budget shared) {
    TestCase test = testOf(node);
    Survey first = test == null ? null : surveyed.get(test);
    if (test == null || first == null || first.isFinal() || !first.hasPassed()) {
      return;
    }
    Allowance allowance = shared.forProbe(first.nanos());
    if (allowance != null && !isCancelled.getAsBoolean()) {
      Survey probed = jobs.call(() -> first.probed(test, allowance));
      surveyed.put(test, probed);
      test.known.recall(probed.judgement().result());
      if (probed.judgement().isTrouble()) {
        shared.reserveForRetry(first.nanos());
      }
      if (probed.isFinal()) {
        shared.removeTaker();
      }
    }
  }

  private void searchAhead(TestNode node) {
    TestCase test = testOf(node);
    if (test == null) {
      inJobs(node, this::searchAhead);
    } else if (isToBeSearched(test)) {
      found.put(test, judge(test));
    }
  }

  private void execute(TestNode node) {
    if (node.isDynamic) {
      listener.dynamicTestRegistered(node);
    }
    if (isCancelled.getAsBoolean() || ofOtherShards.contains(node)) {
      listener.executionSkipped(
          node, ofOtherShards.contains(node) ? "Another shard has it" : "Execution cancelled");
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
    Judgement earlier = Verdicts.earlier(test);
    Judgement judgement =
        Verdicts.publish(
            test,
            earlier != null
                ? earlier
                : debugged(test, found.containsKey(test) ? confirm(test) : judge(test)));
    Throwable thrown = judgement.thrown();
    TestResult result = judgement.result();
    troubles += judgement.isTrouble() || result.known != null || result.unchanged != null ? 1 : 0;
    if (!early && thrown instanceof EngineTest.Skipped) {
      listener.executionSkipped(node, thrown.getMessage());
      return;
    }
    if (!early) {
      listener.executionStarted(node);
    }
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
        && Shards.isOwn(node, -1)
        && !hasKnownFailures(node.whole)
        && tests.size() == node.size
        && (node.getDescendants().size() > 1 || !node.whole.isJupiter())
        && tests.stream().allMatch(each -> each.chosen.isEmpty());
  }

  /** A run of the whole class could meet one of those, and would take it for its own. */
  private static boolean hasKnownFailures(TestCase whole) {
    String own = Baseline.prefix(whole.type().getName(), whole.lastingName());
    return Suite.OPTIONS.entries().stream()
        .anyMatch(
            entry -> entry.startsWith(whole.type().getName() + "#") && !entry.startsWith(own));
  }

  private TestExecutionResult runTogether(TestNode node, boolean allHavePassed) {
    TestCase whole = node.whole;
    if (whole != null && isRunTogether(node)) {
      Allowance allowance = share();
      if (allHavePassed && allowance.end().hasTime() && !isCancelled.getAsBoolean()) {
        Judgement judgement =
            requireNonNullElseGet(
                Verdicts.earlier(whole),
                () ->
                    jobs.call(
                        () ->
                            Judgement.of(
                                whole, test -> new TestSearch(test, allowance).runTogether())));
        TestResult result = judgement.result();
        if (result.known != null
            || result.verdict.equals(Verdict.FAIL.label()) && !judgement.startsSearch()) {
          judgement = Verdicts.publish(whole, debugged(whole, judgement));
          return judgement.isTrouble()
              ? TestExecutionResult.failed(judgement.thrown())
              : TestExecutionResult.successful();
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

  /** Gives a debugger its run. The time that the user takes is not the budget's. */
  private Judgement debugged(TestCase test, Judgement judgement) {
    if (jobs.searcher == null) {
      return judgement;
    }
    long start = System.nanoTime();
    Judgement shown = Rerun.show(test, judgement);
    if (budget != null) {
      budget.extend(System.nanoTime() - start);
    }
    return shown;
  }

  private Allowance share() {
    return budget == null ? Allowance.ANY : budget.share();
  }

  private Judgement judge(TestCase test) {
    Survey first = surveyed.remove(test);
    return first != null && first.isFinal() ? first.judgement() : searchInJob(test, first, share());
  }

  private Judgement confirm(TestCase test) {
    Judgement judgement = requireNonNull(found.remove(test));
    if (!judgement.isTrouble()) {
      return judgement;
    }
    int failures = 1 + (int) found.values().stream().filter(Judgement::isTrouble).count();
    return Retry.alone(test, judgement, budget == null ? Allowance.ANY : budget.forRetry(failures));
  }

  private Judgement searchInJob(TestCase test, @Nullable Survey first, Allowance allowance) {
    Progress.note("searching", test, () -> "");
    return jobs.call(() -> search(test, first, allowance));
  }

  private static Judgement search(TestCase test, @Nullable Survey first, Allowance allowance) {
    Judgement judgement =
        first != null && !(first.hasPassed() ? allowance.share() : allowance.end()).hasTime()
            ? first.judgement()
            : Judgement.of(test, unused -> searchOn(test, first, allowance));
    if (first != null && judgement != first.judgement()) {
      judgement.result().seconds += first.judgement().result().seconds;
    }
    judgement.result().budgetSpent |=
        first != null && judgement.thrown() == null && judgement.result().runs == 1;
    return judgement;
  }

  private static Judgement searchOn(TestCase test, @Nullable Survey first, Allowance allowance) {
    Judgement found = new TestSearch(test, allowance).run(first);
    // A first run that has passed has had this look already.
    return first != null && first.hasPassed()
        ? found
        : test.known.lookFurther(test, found, allowance.end());
  }

  /** Null for a container. A template that cannot make its tests is searched as one test. */
  private @Nullable TestCase testOf(TestNode node) {
    TestCase test = node.test;
    if (test != null && node.mayRegisterTests() && !listed.containsKey(node)) {
      listed.put(node, list(node, test));
    }
    return listed.getOrDefault(node, false) ? null : test;
  }

  private boolean list(TestNode node, TestCase template) {
    return budget == null
        ? Listing.expand(node, template, Allowance.ANY, jobs)
        : !budget.isSpent() && Listing.expand(node, template, budget.first(false), jobs);
  }
}
