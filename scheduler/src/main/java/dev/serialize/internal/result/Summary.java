package dev.serialize.internal.result;

import dev.serialize.internal.model.Verdict;
import java.util.LinkedHashMap;
import java.util.Map;

/** The result of a command. */
public final class Summary {
  public final Tally tally;

  /** Why a search without a failure is still no pass; empty if it is one. */
  public String cutShort = "";

  public double seconds;

  /** Whether every schedule has been tried. */
  public boolean complete;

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

  /** Why the verdict is inconclusive. */
  public String reason() {
    return tally.findings.isEmpty() ? cutShort : tally.sortedFindings().get(0).message;
  }
}
