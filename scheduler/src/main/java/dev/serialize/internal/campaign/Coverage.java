package dev.serialize.internal.campaign;

import dev.serialize.internal.model.Rules;
import dev.serialize.internal.options.Option;
import dev.serialize.internal.options.Options;
import dev.serialize.internal.options.Settings;
import dev.serialize.internal.result.Finding;
import dev.serialize.internal.result.Summary;
import dev.serialize.internal.result.Tally;
import dev.serialize.internal.search.Extent;
import dev.serialize.internal.text.Text;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;

/** Says how much a systematic search has covered, and on what assumptions. */
final class Coverage {
  private Coverage() {}

  /** Completes the summary, which has its tally and its time. */
  static void conclude(Summary summary, Settings settings, Extent extent) {
    String gap = extent.gap();
    Tally tally = summary.tally;
    Options options = settings.options;
    boolean sync = options.is(Option.POINTS, "sync");
    boolean hasRace = tally.hasWarning(Tally.RACE);
    boolean racy = sync && (hasRace || tally.hasWarning(Tally.BULK));
    String left =
        gap.isEmpty() && tally.hasWarning(Tally.REDUCED)
            ? "a method lacks some of its switch points"
            : gap;
    if (!extent.through()) {
      boolean byRuns = options.has(Option.RUNS) && tally.runs >= options.number(Option.RUNS);
      summary.cutShort =
          "the limit on " + (byRuns ? "runs" : "time") + " was reached with schedules left to try";
    } else if (!left.isEmpty()) {
      summary.cutShort = "no failure in the schedules that were in reach, but " + left;
    }
    Set<String> atomic = new TreeSet<>(extent.atomic());
    String inJdk = Tally.RACE + Tally.JDK_OBJECT;
    List<String> raced =
        tally.warnings.keySet().stream()
            .filter(key -> key.startsWith(inJdk))
            .map(key -> key.substring(inJdk.length()))
            .toList();
    boolean open = options.is(Option.JDK, "open");
    atomic.addAll(raced);
    summary.complete =
        summary.cutShort.isEmpty()
            && atomic.isEmpty()
            && !racy
            && !tally.hasWarning(Tally.CYCLE)
            && !tally.hasWarning(Tally.CLOCK)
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
              + caveat(settings, tally)
              + "\n  This assumes "
              + races
              + "the same input, "
              + (settings.memory == Rules.Memory.SC
                  ? "sequential consistency"
                  : "no load buffering")
              + ",\n  that locks, executors and futures work as documented, and threads held back for at most "
              + options.text(Option.STALL)
              + ".");
    } else if (racy && summary.cutShort.isEmpty()) {
      summary.details.put(
          "coverage",
          "every order of synchronization, "
              + schedules
              + ", but not every behaviour:\n  the program "
              + (hasRace ? "has" : "may have")
              + " a data race, whose orders only points=all"
              + (atomic.isEmpty() ? "" : " with jdk=open")
              + " explores");
    } else if (open && !raced.isEmpty() && summary.cutShort.isEmpty()) {
      summary.details.put(
          "coverage",
          schedules
              + ", but not every behaviour:\n  there is a data race inside "
              + String.join(" and ", raced)
              + ", and not all of that code has switch points");
    } else if (!atomic.isEmpty() && summary.cutShort.isEmpty()) {
      summary.details.put(
          "coverage",
          schedules
              + ", assuming that each call on "
              + String.join(" or ", atomic)
              + " is atomic"
              + (open ? "" : ":\n  jdk=open explores the inside of those calls to the end"));
    } else if (tally.hasWarning(Tally.CYCLE) && summary.cutShort.isEmpty()) {
      summary.details.put(
          "coverage", schedules + ", but not every order in which threads initialize classes");
    } else if (tally.hasWarning(Tally.CLOCK) && summary.cutShort.isEmpty()) {
      summary.details.put(
          "coverage",
          schedules + ", but not every time that the program could read from the clock");
    }
  }

  /** Whether a stale read could make a difference belongs on the line of the verdict. */
  private static String caveat(Settings settings, Tally tally) {
    boolean racy = tally.hasWarning(Tally.RACE);
    return settings.memory != Rules.Memory.SC || !racy && !tally.hasWarning(Tally.RELAXED)
        ? ""
        : ", under sequential consistency only:\n  the program has a "
            + (racy ? "data race" : "relaxed access")
            + ", so memory=weak may find more.";
  }
}
