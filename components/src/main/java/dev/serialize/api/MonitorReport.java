package dev.serialize.api;

import dev.serialize.internal.model.Verdict;
import dev.serialize.internal.monitor.ExplorerResult;
import dev.serialize.internal.monitor.GraphDrawing;
import dev.serialize.internal.monitor.PathViolation;
import java.util.List;

/** What the exploration of a monitor has shown. */
public final class MonitorReport {
  /** One thing that is wrong, with the shortest path to it. */
  public static final class Violation {
    private final PathViolation violation;

    private Violation(PathViolation violation) {
      this.violation = violation;
    }

    /** As {@link Result.Failure#kind}; "invariant" for a requirement. */
    public String kind() {
      return violation.kind().label();
    }

    /** The requirement's name, or else the operation's. */
    public String name() {
      return violation.name();
    }

    /** False for a warning. */
    public boolean isError() {
      return violation.isError();
    }

    public String message() {
      return violation.message();
    }

    /** The transitions that lead to it, in words. */
    public List<String> path() {
      return violation.story();
    }

    @Override
    public String toString() {
      return kind() + ": " + message();
    }
  }

  private final ExplorerResult explored;

  MonitorReport(ExplorerResult explored) {
    this.explored = explored;
  }

  /** The verdict, the warnings, and the first error with its schedule. */
  public Result result() {
    return new Result(explored.searchResult());
  }

  /** Errors before warnings. */
  public List<Violation> violations() {
    return explored.violations().stream().map(Violation::new).toList();
  }

  public int states() {
    return explored.graph().size();
  }

  public int transitions() {
    return explored.graph().transitions();
  }

  /** How many paths ended, in a known state or in an error. */
  public int paths() {
    return explored.graph().paths();
  }

  /** The state graph, for Graphviz. */
  public String dot() {
    return GraphDrawing.dot(explored.graph());
  }

  /** The state graph as a web page. */
  public String html() {
    return GraphDrawing.page(explored);
  }

  /** Throws an {@link AssertionError} with the report, unless the verdict is a pass. */
  public void assertPassed() {
    if (explored.summary().verdict() != Verdict.PASS) {
      throw new AssertionError(toString(), explored.thrown());
    }
  }

  /** The report, for people. */
  @Override
  public String toString() {
    return explored.describe() + "\n" + explored.searchResult().report();
  }
}
