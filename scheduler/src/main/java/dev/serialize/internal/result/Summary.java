package dev.serialize.internal.result;

import dev.serialize.internal.model.Gaps;
import dev.serialize.internal.model.Verdict;
import dev.serialize.internal.text.Text;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The result of a command. */
public final class Summary {
  /** Begins what is said of the option {@code time}. */
  public static final String TIME_UP = "the time was up";

  public final Tally tally;

  /** Why a search without a failure is still no pass; empty if it is one. */
  public String cutShort = "";

  /** What the option {@code time} has ended, for the verdict's line; empty if nothing. */
  public String timeUp = "";

  public double seconds;

  /** Whether every schedule has been tried. */
  public boolean complete;

  /** What a systematic search has skipped or assumed. */
  public final Gaps gaps = new Gaps();

  /** How well sampling has covered the orders; null for any other search. */
  public @Nullable PairCoverage pairs;

  /** Further fields, whose values are strings. */
  public final Map<String, String> details = new LinkedHashMap<>();

  public Summary(Tally tally) {
    this.tally = tally;
  }

  public Verdict verdict() {
    for (Finding finding : tally.findings.values()) {
      if (finding.isFailure()) {
        return Verdict.FAIL;
      }
    }
    return tally.findings.isEmpty() && cutShort.isEmpty() ? Verdict.PASS : Verdict.INCONCLUSIVE;
  }

  /**
   * What follows "pass: " on the verdict's line: how much was tried, and the first race that was
   * seen.
   *
   * @param effort stands for the former if the search has nothing else to say
   */
  public String describePass(String effort) {
    List<String> races = List.copyOf(tally.races.values());
    String coverage = details.get("coverage");
    if (coverage != null || races.isEmpty()) {
      return coverage != null ? coverage : effort;
    }
    return effort
        + ", but there "
        + (races.size() == 1
            ? "is a data race: "
            : "are " + races.size() + " data races, the first: ")
        + Text.plain(races.get(0).substring(Tally.RACE_WARNING.length()));
  }

  /** Ends the line of a pass or a failure. */
  public String describeTime() {
    return timeUp.isEmpty() ? "" : "; " + Text.plain(timeUp);
  }

  /** Why the verdict is inconclusive. */
  public String reason() {
    return tally.findings.isEmpty() ? cutShort : tally.sortedFindings().get(0).message;
  }
}
