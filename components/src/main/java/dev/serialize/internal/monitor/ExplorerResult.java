package dev.serialize.internal.monitor;

import dev.serialize.internal.embed.Bodies;
import dev.serialize.internal.embed.SearchResult;
import dev.serialize.internal.model.Verdict;
import dev.serialize.internal.result.Summary;
import dev.serialize.internal.text.Text;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * The end of an exploration.
 *
 * @param violations errors before warnings
 * @param thrown by the first error, if that is an exception
 */
public record ExplorerResult(
    String name,
    StateGraph graph,
    List<PathViolation> violations,
    Summary summary,
    @Nullable Throwable thrown) {
  private static final int MAX_SHOWN = 10;

  public SearchResult searchResult() {
    return new SearchResult(summary, thrown, Bodies::replayLines);
  }

  public String size() {
    return Text.count(graph.size(), "state")
        + ", "
        + Text.count(graph.transitions(), "transition")
        + ", "
        + Text.count(graph.paths(), "path");
  }

  /** The size, and each violation with its path. */
  public String describe() {
    StringBuilder text = new StringBuilder(Text.plain(name) + ": " + size() + "\n");
    for (PathViolation violation : violations.subList(0, Math.min(MAX_SHOWN, violations.size()))) {
      text.append('\n')
          .append(violation.isError() ? "error (" + violation.kind().label() + "): " : "warning: ");
      text.append(Text.plain(violation.message())).append('\n');
      for (int i = 0; i < violation.story().size(); i++) {
        text.append(
            String.format(Locale.ROOT, "%4d. %s\n", i + 1, Text.plain(violation.story().get(i))));
      }
    }
    if (violations.size() > MAX_SHOWN) {
      text.append("\nand ").append(violations.size() - MAX_SHOWN).append(" more\n");
    }
    if (summary.verdict() == Verdict.FAIL && !summary.cutShort.isEmpty()) {
      text.append("\nThere may be other errors: ")
          .append(Text.plain(summary.cutShort))
          .append(".\n");
    }
    return text.toString();
  }
}
