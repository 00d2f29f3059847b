package dev.serialize.api;

import dev.serialize.internal.model.Verdict;
import dev.serialize.internal.monitor.Breach;
import dev.serialize.internal.monitor.GraphDrawing;
import dev.serialize.internal.monitor.Survey;
import java.util.List;

/** What the exploration of a monitor has shown. */
public final class MonitorReport {
  /** One thing that is wrong, with the shortest path to it. */
  public static final class Violation {
    private final Breach breach;

    private Violation(Breach breach) {
      this.breach = breach;
    }

    /** As {@link Result.Failure#kind}; "invariant" for a requirement. */
    public String kind() {
      return breach.kind().label();
    }

    /** The requirement's name, or else the operation's. */
    public String name() {
      return breach.name();
    }

    /** False for a warning. */
    public boolean isError() {
      return breach.isError();
    }

    public String message() {
      return breach.message();
    }

    /** The transitions that lead to it, in words. */
    public List<String> path() {
      return breach.story();
    }

    @Override
    public String toString() {
      return kind() + ": " + message();
    }
  }

  private final Survey survey;

  MonitorReport(Survey survey) {
    this.survey = survey;
  }

  /** The verdict, the warnings, and the first error with its schedule. */
  public Result result() {
    return new Result(survey.conclusion());
  }

  /** Errors before warnings. */
  public List<Violation> violations() {
    return survey.breaches().stream().map(Violation::new).toList();
  }

  public int states() {
    return survey.graph().size();
  }

  public int transitions() {
    return survey.graph().transitions();
  }

  /** How many paths ended, in a known state or in an error. */
  public int paths() {
    return survey.graph().paths();
  }

  /** The state graph, for Graphviz. */
  public String dot() {
    return GraphDrawing.dot(survey.graph());
  }

  /** The state graph as a web page. */
  public String html() {
    return GraphDrawing.page(survey);
  }

  /** Throws an {@link AssertionError} with the report, unless the verdict is a pass. */
  public void assertPassed() {
    if (survey.summary().verdict() != Verdict.PASS) {
      throw new AssertionError(toString(), survey.thrown());
    }
  }

  /** The report, for people. */
  @Override
  public String toString() {
    return survey.describe() + "\n" + survey.conclusion().report();
  }
}
