package dev.serialize.internal.junit;

import dev.serialize.internal.embed.SearchResult;
import dev.serialize.internal.embed.Searches;
import dev.serialize.internal.model.Verdict;
import dev.serialize.internal.result.Finding;
import dev.serialize.internal.result.Summary;
import dev.serialize.internal.suite.TestResult;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.opentest4j.TestAbortedException;

/** The end of one search of a test. */
record Found(Searches searches, SearchResult result, WatchedTest watched) {
  @Nullable Finding failure() {
    return result.failure().orElse(null);
  }

  @Nullable TestAbortedException abort() {
    return result.summary().tally.findings.isEmpty() ? watched.abort() : null;
  }

  /**
   * Gives the test's verdict.
   *
   * @param part says which of the test's rows has failed, or is empty
   * @param remark stands in for the failure's message
   */
  Judgement judge(TestCase test, List<String> warnings, String part, @Nullable String remark) {
    Summary summary = this.result.summary();
    TestAbortedException abort = abort();
    if (abort instanceof EngineTest.Missing) {
      summary.cutShort = String.valueOf(abort.getMessage());
    } else if (abort != null) {
      return Judgement.skipped(test, abort);
    }
    warnings.forEach(summary.tally::warn);
    SuiteListener.advise(summary.tally.advice);
    searches.writeJson(summary);
    TestResult result = Judgement.resultOf(test, summary.verdict().label());
    result.runs = summary.tally.runs;
    result.threads = watched.hasThreads();
    result.warnings.addAll(new LinkedHashSet<>(summary.tally.warnings.values()));
    if (summary.verdict() == Verdict.PASS) {
      result.coverage =
          summary.details.getOrDefault("coverage", "").lines().findFirst().orElse(null);
      result.pairs = result.threads && summary.pairs != null ? summary.pairs.abridged() : null;
      return new Judgement(result, null);
    }
    result.text = (remark == null ? "" : remark + "\n") + part + this.result.report();
    result.message = summary.reason();
    Finding failure = failure();
    if (failure != null) {
      result.message = part + (remark != null ? remark : failure.kind + ": " + failure.message);
      result.replay = new Replays(test, searches.settings().options).command(failure);
      result.failure = failure.isFailure() ? failure.lastingName : null;
      locate(failure, test, result);
      result.cause = failure.cause.isEmpty() ? null : failure.cause;
      result.report = absolute(failure.report);
      result.schedule = absolute(failure.schedule);
    }
    return Judgement.failed(result, this.result.thrown());
  }

  /** The first of its places whose source is in the checkout. */
  private static void locate(Finding failure, TestCase test, TestResult result) {
    for (String place : failure.places) {
      int colon = place.lastIndexOf(':');
      if (result.file == null && place.matches(".*:\\d{1,9}")) {
        result.file =
            Suite.REPOSITORY.find(place.substring(0, colon), test.type().getClassLoader());
        result.line = result.file == null ? null : Integer.valueOf(place.substring(colon + 1));
      }
    }
  }

  private static @Nullable String absolute(String path) {
    return path.isEmpty() ? null : Path.of(path).toAbsolutePath().toString();
  }
}
