package dev.serialize.internal.junit;

import dev.serialize.internal.build.SuiteOptions;
import dev.serialize.internal.model.Verdict;
import dev.serialize.internal.suite.TestResult;
import dev.serialize.internal.text.Text;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.engine.support.descriptor.MethodSource;
import org.junit.platform.launcher.TestExecutionListener;
import org.junit.platform.launcher.TestIdentifier;
import org.junit.platform.launcher.TestPlan;

/** Gathers the results of this JVM, and shows the summary when its launcher is done. */
public final class SuiteListener implements TestExecutionListener {
  /** Those that no summary has shown yet, by ID. Guarded by the class. */
  private static final Map<String, TestResult> RESULTS = new LinkedHashMap<>();

  private static final Set<String> CLASSES = new HashSet<>();

  /** The value of the property that names classes, once a test has run that it does not name. */
  private static volatile @Nullable String passedOver;

  /** See {@code Tally.advice}. Guarded by the class. */
  private static String advice = "";

  private static boolean hasAdvised;

  /** A shard writes its summary even if it has none of the tests. Guarded by the class. */
  private static boolean owesSummary;

  private @Nullable String property;

  public SuiteListener() {}

  static synchronized void add(TestResult result) {
    RESULTS.merge(result.id, result, (old, now) -> old.isTrouble() && !now.isTrouble() ? old : now);
    CLASSES.add(result.className);
  }

  static synchronized void noteShard() {
    owesSummary = Suite.OPTIONS.shard() != null;
  }

  static synchronized void advise(String what) {
    advice = what;
  }

  /** The classes of which this JVM has results. */
  static synchronized Set<String> classes() {
    return Set.copyOf(CLASSES);
  }

  @Override
  public void testPlanExecutionStarted(TestPlan plan) {
    String value =
        Platform.hasSessions()
            ? plan.getConfigurationParameters().get(TestSelection.CLASSES).orElse("")
            : System.getProperty(TestSelection.CLASSES, "");
    property = value.isBlank() || !Platform.canBeSearched() ? null : value;
  }

  /** A test that the property names must not pass for searched if another engine has run it. */
  @Override
  public void executionFinished(TestIdentifier test, TestExecutionResult ending) {
    if (property != null && !Suite.plugin().isEmpty()) {
      ending.getThrowable().ifPresent(thrown -> noteUnsearched(test, ending, thrown));
    }
    if (property == null
        || !test.isTest()
        || test.getUniqueId().contains("[engine:" + SerializeEngine.ID + "]")) {
      return;
    }
    passedOver = property;
    if (test.getSource().orElse(null) instanceof MethodSource source
        && TestPatterns.parse(property)
            .includes(List.of(source.getClassName()), source.getMethodName())) {
      TestResult result = new TestResult();
      result.id = test.getUniqueId();
      result.className = source.getClassName();
      result.name = test.getDisplayName();
      result.verdict = Verdict.INCONCLUSIVE.label();
      result.message =
          "it ran without Serialize; the build must not leave out the test engine '"
              + SerializeEngine.ID
              + "'";
      synchronized (SuiteListener.class) {
        RESULTS.putIfAbsent(result.id, result);
        CLASSES.add(result.className);
      }
    }
  }

  /** A plugin goes by the summary alone, so that must have each failure of the launcher. */
  private static void noteUnsearched(
      TestIdentifier test, TestExecutionResult ending, Throwable thrown) {
    if (ending.getStatus() == TestExecutionResult.Status.FAILED && !Verdicts.hasThrown(thrown)) {
      TestResult result = new TestResult();
      result.id = test.getUniqueId();
      result.className =
          test.getSource().orElse(null) instanceof MethodSource source
              ? source.getClassName()
              : test.getLegacyReportingName();
      result.name = test.getDisplayName();
      result.verdict = Verdict.FAIL.label();
      result.message = "it has failed outside the search: " + thrown;
      add(result);
    }
  }

  @Override
  public void testPlanExecutionFinished(TestPlan plan) {
    if (!Platform.hasSessions()) {
      show();
    }
  }

  static synchronized void show() {
    String unmatched = passedOver;
    passedOver = null;
    if (!RESULTS.isEmpty() || owesSummary) {
      owesSummary = false;
      List<TestResult> results = List.copyOf(RESULTS.values());
      String text = Build.summary().add(results, Suite.OPTIONS.context());
      if (Suite.plugin().isEmpty()) {
        Build.console().println(text);
      }
      if (!advice.isEmpty() && !hasAdvised) {
        hasAdvised = true;
        Build.console().println("serialize: note: " + advice);
      }
      RESULTS.clear();
    } else if (unmatched != null
        && Suite.plugin().isEmpty()
        && CLASSES.isEmpty()
        && Build.summary().classes().isEmpty()) {
      // An earlier build's summary must not pass for this one's.
      Build.summary().add(List.of(), SuiteOptions.NONE.context());
      Build.console()
          .println(
              "serialize: warning: no test of this JVM matches "
                  + TestSelection.CLASSES
                  + "="
                  + Text.plain(unmatched)
                  + ", so none was searched");
    }
  }
}
