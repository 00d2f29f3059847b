package dev.serialize.internal.campaign;

import dev.serialize.internal.options.Option;
import dev.serialize.internal.options.Options;
import dev.serialize.internal.options.Settings;
import dev.serialize.internal.result.Finding;
import dev.serialize.internal.result.Summary;
import dev.serialize.internal.result.Tally;
import dev.serialize.internal.text.Text;
import java.util.Locale;

/** Says how much a systematic search has covered, and on what assumptions. */
final class Coverage {
  private Coverage() {}

  /**
   * Completes the summary, which has its tally and its time.
   *
   * @param gap what an exhausted search has left out; empty if nothing
   */
  static void conclude(Summary summary, Settings settings, boolean exhausted, String gap) {
    Tally tally = summary.tally;
    Options options = settings.options;
    boolean sync = options.is(Option.POINTS, "sync");
    boolean racy = sync && tally.hasWarning(Tally.RACE);
    String left =
        gap.isEmpty() && tally.hasWarning(Tally.REDUCED)
            ? "a method lacks some of its switch points"
            : gap;
    if (!exhausted) {
      boolean byRuns = options.has(Option.RUNS) && tally.runs >= options.number(Option.RUNS);
      summary.cutShort =
          "the limit on " + (byRuns ? "runs" : "time") + " was reached with schedules left to try";
    } else if (!left.isEmpty()) {
      summary.cutShort = "no failure in the schedules that were in reach, but " + left;
    }
    summary.complete =
        summary.cutShort.isEmpty()
            && !racy
            && !tally.hasWarning(Tally.CYCLE)
            && tally.findings.values().stream().allMatch(Finding::isFailure);
    String schedules =
        Text.count(tally.runs, "schedule")
            + String.format(Locale.ROOT, " in %.1f s", summary.seconds);
    String races =
        !sync ? "" : settings.detectsRaces ? "no data race (none was seen), " : "no data race, ";
    if (summary.complete) {
      summary.details.put(
          "coverage",
          "complete: "
              + schedules
              + "\n  This assumes "
              + races
              + "the same input, sequential consistency,\n  atomic calls on thread-safe JDK objects, and threads held back for at most "
              + options.text(Option.STALL)
              + ".");
    } else if (racy && summary.cutShort.isEmpty()) {
      summary.details.put(
          "coverage",
          "every order of synchronization, "
              + schedules
              + ", but not every behaviour:\n  the program has a data race, whose orders only points=all explores");
    } else if (tally.hasWarning(Tally.CYCLE) && summary.cutShort.isEmpty()) {
      summary.details.put(
          "coverage", schedules + ", but not every order in which threads initialize classes");
    }
  }
}
