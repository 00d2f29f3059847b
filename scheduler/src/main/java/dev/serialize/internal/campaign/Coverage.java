package dev.serialize.internal.campaign;

import dev.serialize.internal.model.Gap;
import dev.serialize.internal.model.Gaps;
import dev.serialize.internal.model.Rules;
import dev.serialize.internal.options.Option;
import dev.serialize.internal.options.Options;
import dev.serialize.internal.options.Settings;
import dev.serialize.internal.result.Finding;
import dev.serialize.internal.result.Summary;
import dev.serialize.internal.result.Tally;
import dev.serialize.internal.search.Extent;
import dev.serialize.internal.text.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;

/** Says how much a systematic search has covered. It is complete only if it has left no gap. */
public final class Coverage {
  private Coverage() {}

  /** Completes the summary, which has its tally and its time. */
  static void conclude(Summary summary, Settings settings, Extent extent) {
    Options options = settings.options;
    Tally tally = summary.tally;
    judge(summary, extent);
    String schedules =
        Text.count(tally.runs, "schedule")
            + String.format(Locale.ROOT, " in %.1f s", summary.seconds);
    if (!extent.through()) {
      boolean byRuns = options.has(Option.RUNS) && tally.runs >= options.number(Option.RUNS);
      summary.cutShort =
          "the limit on " + (byRuns ? "runs" : "time") + " was reached with schedules left to try";
      summary.gaps.add(Gap.OUT_OF_REACH, summary.cutShort);
    } else if (summary.complete) {
      summary.details.put(
          "coverage", "complete: " + schedules + caveat(settings, tally) + assumptions(settings));
    } else if (summary.cutShort.isEmpty() && !summary.gaps.isEmpty()) {
      summary.details.put("coverage", schedules + describe(summary.gaps, options));
    }
  }

  /** Gives the summary the gaps of a search, and with them its verdict. */
  public static void judge(Summary summary, Extent extent) {
    Gaps gaps = summary.gaps;
    gaps.addAll(extent.gaps());
    if (extent.through() && gaps.has(Gap.OUT_OF_REACH)) {
      summary.cutShort =
          "no failure in the schedules that were in reach, but " + gaps.describe(Gap.OUT_OF_REACH);
    }
    summary.complete =
        extent.through()
            && gaps.isEmpty()
            && summary.tally.findings.values().stream().allMatch(Finding::isFailure);
  }

  /** What follows the count of the schedules: each gap, on a line of its own. */
  public static String describe(Gaps gaps, Options options) {
    List<Gap> kinds = new ArrayList<>(gaps.kinds());
    if (gaps.has(Gap.RACE)) {
      kinds.remove(Gap.POSSIBLE_RACE);
    }
    StringJoiner clauses = new StringJoiner(";\n  ");
    for (Gap gap : kinds) {
      boolean canOpen = gap == Gap.CLOSED_CALLS && !options.is(Option.JDK, "open");
      clauses.add(
          gaps.describe(gap)
              + (canOpen ? ":\n  jdk=open explores the inside of those calls to the end" : ""));
    }
    return kinds.isEmpty()
        ? ""
        : switch (kinds.get(0)) {
          case RACE, POSSIBLE_RACE, RACE_IN_JDK -> ", but not every behaviour:\n  " + clauses;
          case CLOSED_CALLS, OPAQUE_CALLS -> ", " + clauses;
          default -> ", but " + clauses;
        };
  }

  /** Whether a stale read could make a difference belongs on the line of the verdict. */
  private static String caveat(Settings settings, Tally tally) {
    return settings.memory != Rules.Memory.SC || !tally.hasRace() && !tally.hasRelaxedAccess
        ? ""
        : ", under sequential consistency only:\n  the program has a "
            + (tally.hasRace() ? "data race" : "relaxed access")
            + ", so memory=weak may find more.";
  }

  /** The bounds that the options set, within which the search is complete. */
  private static String assumptions(Settings settings) {
    String races =
        !settings.options.is(Option.POINTS, "sync")
            ? ""
            : settings.detectsRaces ? "no data race (none was seen), " : "no data race, ";
    return "\n  This assumes "
        + races
        + "the same input, "
        + (settings.memory == Rules.Memory.SC ? "sequential consistency" : "no load buffering")
        + ",\n  that locks, executors and futures work as documented, and threads held back for at most "
        + settings.options.text(Option.STALL)
        + ".";
  }
}
