package dev.serialize.internal.suite;

import dev.serialize.internal.model.Verdict;
import dev.serialize.internal.result.PairCoverage;
import dev.serialize.internal.text.Text;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the search of one test came to. Its fields are those of the JSON summary, and only grow. */
@SuppressWarnings("serial")
public final class TestResult implements Serializable {
  /** The parts of a summary, in the order in which the console shows them. */
  public enum Group {
    SKIPPED("Skipped", "skipped"),
    NO_THREAD("Passed with no second thread", "passed with no second thread"),
    PASSED("Passed", "passed"),
    UNSEARCHED("Run only once, because the budget was spent", "run only once for want of budget"),
    UNREACHED("Not run at all, because the budget was spent", "not reached for want of budget"),
    NO_VERDICT("No verdict", "without a verdict"),
    TIMING("Timing failures: they need only a thread to be slow", "with a timing failure"),
    FAILED("Failures", "failed");

    final String heading;
    final String label;

    Group(String heading, String label) {
      this.heading = heading;
      this.label = label;
    }
  }

  public static final String SKIPPED = "skipped";

  /** The test's unique ID in its own engine. */
  public String id = "";

  public String className = "";
  public String name = "";

  /** The label of a {@link Verdict}, or {@link #SKIPPED}. */
  public String verdict = "";

  public long runs;
  public double seconds;

  /** Whether the test starts a thread. */
  public boolean threads;

  /** Whether the budget left it no run, or only its first although it has threads. */
  public boolean budgetSpent;

  /** The failure in one line, or why there is no verdict. */
  public @Nullable String message;

  /** The cause of the failure, if one was named. */
  public @Nullable String cause;

  /** For a pass, what the runs have covered, if that is more than a sample. */
  public @Nullable String coverage;

  /** For a pass by sampling: how well the orders of its threads were covered. */
  public @Nullable PairCoverage pairs;

  /** For a timing failure: the shortest delay that was found to cause it. */
  public @Nullable Double delayMillis;

  /** The report as the console shows it. */
  public @Nullable String text;

  /** The command that repeats the failure. */
  public @Nullable String replay;

  /** The paths of the failure's files. */
  public @Nullable String report;

  public @Nullable String schedule;
  public List<String> warnings = new ArrayList<>();

  public Group group() {
    if (delayMillis != null) {
      return Group.TIMING;
    } else if (verdict.equals(Verdict.PASS.label())) {
      return budgetSpent ? Group.UNSEARCHED : threads ? Group.PASSED : Group.NO_THREAD;
    } else if (verdict.equals(Verdict.FAIL.label())) {
      return Group.FAILED;
    }
    return verdict.equals(SKIPPED)
        ? Group.SKIPPED
        : budgetSpent ? Group.UNREACHED : Group.NO_VERDICT;
  }

  /** Whether it needs a person's attention. */
  public boolean isTrouble() {
    return group().compareTo(Group.NO_VERDICT) >= 0;
  }

  /** A timing failure that does not fail the build is shown as a warning. */
  String label() {
    return delayMillis != null && verdict.equals(Verdict.PASS.label()) ? "warning" : verdict;
  }

  String title() {
    return Text.plain(className + "." + name);
  }
}
