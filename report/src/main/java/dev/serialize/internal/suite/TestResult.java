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
    UNCHANGED("Left out, because they run no changed class", "left out as unchanged"),
    NO_THREAD("Passed with no second thread", "passed with no second thread"),
    PASSED("Passed", "passed"),
    KNOWN("Known failures, which the baseline lists", "with a known failure"),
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
  public static final String KNOWN = "known";

  /** The test's unique ID in its own engine. */
  public String id = "";

  public String className = "";
  public String name = "";

  /** What the rows of one method have in common. Null in the summaries of earlier releases. */
  public @Nullable String method;

  /** The part of a whole build that has the test. */
  public @Nullable String module;

  /** The label of a {@link Verdict}, {@link #SKIPPED} or {@link #KNOWN}. */
  public String verdict = "";

  public long runs;
  public double seconds;

  /** Whether the test starts a thread. */
  public boolean threads;

  /** Whether the budget left it no run, or only its first although it has threads. */
  public boolean budgetSpent;

  /** True if it was left out because it runs no changed class. */
  public @Nullable Boolean unchanged;

  /** What a baseline would call its failure. */
  public @Nullable String failure;

  /** The same for those of its failures that the baseline lists. */
  public @Nullable List<String> known;

  /** The line at fault. The path begins at the root of the repository. */
  public @Nullable String file;

  public @Nullable Integer line;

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
    if (verdict.equals(KNOWN)) {
      return Group.KNOWN;
    } else if (delayMillis != null) {
      return Group.TIMING;
    } else if (Boolean.TRUE.equals(unchanged)) {
      return Group.UNCHANGED;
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

  /** Whether it fails a build. */
  boolean isNewFailure() {
    return isTrouble() && !verdict.equals(Verdict.PASS.label());
  }

  /** Whether it has had a search, in which a known failure could have come. */
  boolean wasSearched() {
    return runs > 0 && !budgetSpent && !verdict.equals(SKIPPED);
  }

  /** The message, the cause and the replay command, each on a line. */
  String explanation() {
    return Text.shorten(Text.plain(String.valueOf(message)), 400)
        + (cause == null ? "" : "\ncause: " + Text.plain(cause))
        + (replay == null ? "" : "\nreplay: " + Text.plain(replay));
  }

  /** A timing failure that does not fail the build is shown as a warning. */
  String label() {
    return delayMillis != null && verdict.equals(Verdict.PASS.label()) ? "warning" : verdict;
  }

  String title() {
    return Text.plain(className + "." + name);
  }
}
