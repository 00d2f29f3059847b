package dev.serialize.internal.embed;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.model.Verdict;
import dev.serialize.internal.result.Finding;
import dev.serialize.internal.result.Summary;
import dev.serialize.internal.text.Text;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The end of a search in this JVM.
 *
 * @param thrown what the failing run threw, if it did
 * @param replayLines how the caller's user replays a finding
 */
public record SearchResult(
    Summary summary, @Nullable Throwable thrown, Function<Finding, List<String>> replayLines) {
  private static final int MAX_OUTPUT = 4000;

  public Optional<Finding> failure() {
    return summary.tally.sortedFindings().stream().filter(Finding::isFailure).findFirst();
  }

  public void assertPassed() {
    if (summary.verdict() != Verdict.PASS) {
      throw new AssertionError(report(), thrown);
    }
  }

  public String report() {
    String effort = Text.count(summary.tally.runs, "run");
    StringBuilder text = new StringBuilder();
    Finding finding = summary.tally.sortedFindings().stream().findFirst().orElse(null);
    switch (summary.verdict()) {
      case PASS -> {
        text.append("pass: ").append(summary.describePass(effort) + summary.describeTime());
        if (summary.pairs != null && summary.tally.runs > 1) {
          summary.pairs.lines().forEach(line -> text.append('\n').append(Text.plain(line)));
        }
      }
      case INCONCLUSIVE ->
          text.append("inconclusive after " + effort + ": " + Text.plain(summary.reason()));
      case FAIL ->
          text.append(
              requireNonNull(finding).kind
                  + (finding.steps.isEmpty() ? " with seed " + finding.seed : "")
                  + " after "
                  + effort
                  + ": "
                  + Text.plain(finding.message)
                  + summary.describeTime());
    }
    if (finding != null) {
      String output = finding.output.substring(Math.max(0, finding.output.length() - MAX_OUTPUT));
      text.append(
          output.isEmpty()
              ? ""
              : "\n\nThe run printed:\n" + Text.plainLines(output).indent(2).stripTrailing());
      text.append("\n\n").append(finding.text);
      text.append(
          finding.repeats
              ? ""
              : "\nThis did not happen again when the run was repeated, so the test depends on something that the seed does not fix.\n");
      text.append("\nTo replay:");
      replayLines.apply(finding).forEach(line -> text.append("\n  ").append(line));
      text.append(
          finding.report.isEmpty() ? "" : "\nReport: " + Path.of(finding.report).toAbsolutePath());
    }
    summary
        .tally
        .warnings
        .values()
        .forEach(warning -> text.append("\nwarning: ").append(Text.plainLines(warning)));
    return text.toString();
  }
}
