package dev.serialize.api;

import dev.serialize.internal.embed.SearchResult;
import dev.serialize.internal.result.Finding;
import dev.serialize.internal.result.Summary;
import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** What a search has shown. */
public final class Result {
  /** The verdict of a search. Only {@link #PASS} is a clean one. */
  public enum Verdict {
    PASS,
    FAIL,
    /** The search was cut short, or something was out of control. */
    INCONCLUSIVE
  }

  /** A run that failed. */
  public static final class Failure {
    private final Finding finding;

    private Failure(Finding finding) {
      this.finding = finding;
    }

    /** One of exception, deadlock, dormancy, livelock, race, exit and invariant. */
    public String kind() {
      return finding.kind;
    }

    public String message() {
      return finding.message;
    }

    public long seed() {
      return finding.seed;
    }

    /** The file that the option {@code replay} takes. */
    public Optional<Path> schedule() {
      return finding.schedule.isEmpty() ? Optional.empty() : Optional.of(Path.of(finding.schedule));
    }

    @Override
    public String toString() {
      return kind() + ": " + message();
    }
  }

  private final SearchResult searchResult;
  private final Summary summary;

  Result(SearchResult searchResult) {
    this.searchResult = searchResult;
    summary = searchResult.summary();
  }

  public Verdict verdict() {
    return Verdict.valueOf(summary.verdict().name());
  }

  public long runs() {
    return summary.tally.runs;
  }

  /** Whether a systematic search has tried every schedule. */
  public boolean complete() {
    return summary.complete;
  }

  /** For each distinct standard output, how many runs printed it. */
  public Map<String, Long> outcomes() {
    Map<String, Long> counts = new LinkedHashMap<>();
    summary.tally.outcomes.forEach((output, outcome) -> counts.put(output, outcome.count));
    return Collections.unmodifiableMap(counts);
  }

  public Optional<Failure> failure() {
    return searchResult.failure().map(Failure::new);
  }

  /** Data races, lock-order cycles, threads that were left behind and the like. */
  public List<String> warnings() {
    return List.copyOf(summary.tally.warnings.values());
  }

  /** Throws an {@link AssertionError} with the report, unless the verdict is a pass. */
  public void assertPassed() {
    searchResult.assertPassed();
  }

  /** The report, for people. */
  @Override
  public String toString() {
    return searchResult.report();
  }
}
