package dev.serialize.internal.junit;

import dev.serialize.internal.model.FailureKind;
import dev.serialize.internal.model.Limit;
import dev.serialize.internal.model.Verdict;
import dev.serialize.internal.options.Option;
import dev.serialize.internal.options.Options;
import dev.serialize.internal.result.Finding;
import dev.serialize.internal.suite.TestResult;
import dev.serialize.internal.text.Text;
import java.util.stream.Stream;
import org.opentest4j.TestAbortedException;

/**
 * Judges a test that has failed in every order that was tried. Such a failure is no thread bug: the
 * test is broken, or Serialize has changed what it does. A run without control tells which.
 */
final class EveryOrder {
  private static final String WITHOUT_SUITE =
      ", if it is run without its suite file and without the @BeforeSuite of other classes";

  private EveryOrder() {}

  /** Whether a run without control could show the failure, and would leave the JVM alive. */
  static boolean appliesTo(Finding failure) {
    return Stream.of(
            FailureKind.EXCEPTION, FailureKind.DEADLOCK, FailureKind.DORMANCY, FailureKind.LIVELOCK)
        .anyMatch(kind -> kind.label().equals(failure.kind));
  }

  /** Takes the judgement that the search alone has come to. */
  static Judgement judge(
      TestCase test, Judgement failed, Finding failure, Options options, Limit end) {
    Progress.note("running", test, () -> " without control");
    Limit time = Limit.ofTime(Math.min(options.nanos(Option.PATIENCE), end.nanosLeft()));
    if (!time.hasTime()) {
      return failed.remarking(
          "it failed in every order that was tried, and no time was left to try it without Serialize");
    }
    Uncontrolled plain = new Uncontrolled(options.patterns(Option.ALLOW_UNCAUGHT)).run(test, time);
    if (plain.hasEnded && plain.thrown == null && !failure.message.startsWith("thread \"main\"")) {
      plain.awaitOthers(time);
    }
    Throwable thrown = plain.thrown instanceof TestAbortedException ? null : plain.thrown;
    Throwable uncaught = plain.uncaught;
    if (thrown != null) {
      boolean isAlike = failure.message.contains(thrown.getClass().getName());
      return failed.remarking(
          "it fails without Serialize too"
              + (isAlike ? "" : ", there with " + thrown.getClass().getName())
              + (test.engine.getId().equals("testng") ? WITHOUT_SUITE : ""));
    } else if (uncaught != null) {
      return failed.remarking(
          "a thread fails without Serialize too, and the test does not notice"
              + (uncaught instanceof AssertionError
                  ? ""
                  : " (serialize."
                      + Option.ALLOW_UNCAUGHT.key
                      + "="
                      + uncaught.getClass().getName()
                      + " would permit that)"));
    } else if (!plain.hasEnded) {
      return failed.remarking(
          "it failed in every order that was tried, and without Serialize it had not ended after "
              + Text.count(Math.round(time.nanosSpent() / 1e9), "second"));
    }
    TestResult result = failed.result();
    result.verdict = Verdict.INCONCLUSIVE.label();
    result.cause = null;
    result.text = result.message;
    return failed.remarking(
        "it failed in every order that was tried, and passes without Serialize. So the difference is probably Serialize's, and no thread bug");
  }
}
