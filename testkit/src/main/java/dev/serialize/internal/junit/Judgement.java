package dev.serialize.internal.junit;

import dev.serialize.internal.model.Verdict;
import dev.serialize.internal.session.Embedded;
import dev.serialize.internal.suite.TestResult;
import dev.serialize.internal.text.Text;
import dev.serialize.internal.text.UsageException;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.opentest4j.TestAbortedException;

/**
 * How a test has ended, for the summary and for its launcher.
 *
 * @param thrown null for a pass; a {@code TestAbortedException} for a test that was not executed
 * @param rerun null if no run has been made
 */
record Judgement(TestResult result, @Nullable Throwable thrown, @Nullable Rerun rerun)
    implements Jobs.Result {
  Judgement(TestResult result, @Nullable Throwable thrown) {
    this(result, thrown, null);
  }

  Judgement with(@Nullable Rerun run) {
    return new Judgement(result, thrown, run);
  }

  static TestResult resultOf(TestCase test, String verdict) {
    TestResult result = new TestResult();
    result.id = test.id.toString();
    result.className = test.type().getName();
    result.name = test.name;
    result.method = test.lastingName();
    result.verdict = verdict;
    return result;
  }

  static Judgement skipped(TestCase test, TestAbortedException reason) {
    TestResult result = resultOf(test, TestResult.SKIPPED);
    result.message = reason.getMessage();
    return new Judgement(result, reason);
  }

  /** The launcher hears of it as aborted, which does not fail the build. */
  static Judgement unreached(TestCase test) {
    TestResult result = resultOf(test, Verdict.INCONCLUSIVE.label());
    result.budgetSpent = true;
    result.message = "not reached: " + Budget.PROPERTY + " was spent before it had run once";
    return new Judgement(result, new TestAbortedException(result.message));
  }

  /** Takes a result with its text, and what the failing run threw. */
  static Judgement failed(TestResult result, @Nullable Throwable cause) {
    AssertionError error =
        new AssertionError(result.text != null ? result.text : result.message, cause);
    // Build tools show where it was thrown, and its own frames are only the launcher's.
    error.setStackTrace(cause == null ? new StackTraceElement[0] : cause.getStackTrace());
    return new Judgement(result, error);
  }

  /** Attaches the agent and searches. Whatever keeps it from a verdict fails this test alone. */
  static Judgement of(TestCase test, Function<TestCase, Judgement> search) {
    long start = System.nanoTime();
    Judgement judgement;
    try {
      Suite.attach();
      judgement = search.apply(test);
    } catch (RuntimeException | LinkageError e) {
      judgement = new Judgement(resultOf(test, Verdict.INCONCLUSIVE.label()), e);
      judgement.result.message = e instanceof UsageException ? e.getMessage() : e.toString();
    }
    test.known.tell(judgement.result);
    judgement.result.seconds = Math.round((System.nanoTime() - start) / 1e6) / 1e3;
    return judgement;
  }

  /** The same failure, with a remark before its message and its text. */
  Judgement remarking(String remark) {
    result.message = remark + ": " + result.message;
    result.text = remark + "\n" + result.text;
    return failed(result, thrown == null ? null : thrown.getCause()).with(rerun);
  }

  /** Whether the test has only failed because it calls Serialize itself. */
  boolean startsSearch() {
    return String.valueOf(result.message).contains(Embedded.NESTED);
  }

  /** Whether the test has passed, and with no timing failure. */
  boolean isPlainPass() {
    return thrown == null && result.delayMillis == null;
  }

  /** Whether it fails the build. */
  boolean isTrouble() {
    return thrown != null && !(thrown instanceof TestAbortedException);
  }

  @Override
  public boolean isVoid() {
    return isTrouble() && result.runs == 0;
  }

  @Override
  public boolean hasRerun() {
    return rerun != null;
  }

  /** What a run has thrown stays in its JVM. */
  private Object writeReplace() {
    if (thrown == null || thrown instanceof EngineTest.Skipped) {
      return this;
    }
    return isTrouble()
        ? failed(result, null).with(rerun)
        : new Judgement(result, new TestAbortedException(thrown.getMessage()), rerun);
  }

  /** Puts it into the summary, and shows its warnings. */
  void publish() {
    SuiteListener.add(result);
    if (thrown == null) {
      String test =
          result.className.substring(result.className.lastIndexOf('.') + 1) + "." + result.name;
      result.warnings.forEach(
          warning ->
              System.err.println(
                  "serialize: warning: " + Text.plain(test) + ": " + Text.plainLines(warning)));
    }
  }
}
