package dev.serialize.internal.launcher;

import dev.serialize.internal.model.Verdict;
import dev.serialize.internal.options.Option;
import dev.serialize.internal.options.Options;
import dev.serialize.internal.options.Settings;
import dev.serialize.internal.result.Finding;
import dev.serialize.internal.result.Summary;
import dev.serialize.internal.result.Tally;
import dev.serialize.internal.terminal.Commands;
import dev.serialize.internal.terminal.Terminal;
import dev.serialize.internal.text.Text;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** Prints the result of a search. */
record Printer(Options options, List<String> program) {
  /** The detail of a summary that has the path of a pass's page. */
  static final String PAGE = "page";

  private static final int MAX_OUTCOMES = 50;
  private static final int MAX_OUTPUT_LINES = 200;
  private static final int WIDTH = 100;

  /** A word for the program that is safe in a file name. */
  static String programName(List<String> program) {
    Set<String> takesValue =
        Set.of(
            "-cp",
            "-classpath",
            "--class-path",
            "-p",
            "--module-path",
            "--add-modules",
            "--add-opens",
            "--add-exports",
            "--source");
    for (int i = 0; i < program.size(); i++) {
      if (!program.get(i).startsWith("-") && (i == 0 || !takesValue.contains(program.get(i - 1)))) {
        String name =
            program
                .get(i)
                .replaceFirst("\\.(jar|java|args)$", "")
                .replaceFirst("(?s).*[/\\\\.]", "")
                .replaceAll("[^\\w-]", "_");
        return name.isEmpty() ? "program" : name.substring(0, Math.min(name.length(), 60));
      }
    }
    return "program";
  }

  void print(Summary summary) {
    print(summary, summary.tally.sortedFindings());
  }

  /** Prints the whole report of the first finding only, since the others have been listed. */
  static void printFirst(Options options, Summary summary) {
    new Printer(options, List.of())
        .print(summary, summary.tally.sortedFindings().stream().limit(1).toList());
  }

  private void print(Summary summary, List<Finding> findings) {
    Tally tally = summary.tally;
    for (Finding finding : findings) {
      finding(finding);
    }
    if (options.flag(Option.OUTCOMES)) {
      outcomes(tally);
    }
    String pass = summary.verdict() == Verdict.PASS ? summary.describePass("") : "";
    for (String warning : tally.warnings.values()) {
      // The one race that the verdict's line shows need not stand twice.
      if (!pass.endsWith(", but there is a " + warning)) {
        Console.say("warning: " + Text.plainLines(warning));
      }
    }
    if (!tally.advice.isEmpty()) {
      Console.say("note: " + tally.advice);
    }
    if (summary.verdict() == Verdict.PASS && summary.pairs != null && tally.runs > 1) {
      summary.pairs.lines().forEach(line -> Console.say(Text.plain(line)));
      if (summary.details.containsKey(PAGE)) {
        Console.say("see " + Text.plain(summary.details.get(PAGE)));
      }
    }
    String effort =
        Text.count(tally.runs, "run") + String.format(Locale.ROOT, " in %.1f s", summary.seconds);
    long failed =
        findings.stream().filter(Finding::isFailure).mapToLong(finding -> finding.count).sum();
    Console.say(
        switch (summary.verdict()) {
          case PASS -> "pass: " + summary.describePass(effort) + summary.describeTime();
          case FAIL ->
              "fail: "
                  + (options.flag(Option.KEEP_GOING)
                      ? failed
                          + " of "
                          + effort
                          + ", in "
                          + Text.count(findings.stream().filter(Finding::isFailure).count(), "way")
                      : findings.get(0).kind + " after " + effort)
                  + summary.describeTime();
          case INCONCLUSIVE -> "inconclusive after " + effort + ": " + Text.plain(summary.reason());
        });
  }

  private void finding(Finding finding) {
    String which = finding.steps.isEmpty() ? " with seed " + finding.seed : "";
    Console.say(
        (finding.isFailure() ? finding.kind : "no verdict")
            + which
            + (finding.count > 1
                ? ", and " + Text.count(finding.count - 1, "more run") + " like it"
                : "")
            + "\n");
    if (!finding.output.isEmpty()) {
      List<String> lines = finding.output.lines().toList();
      int skipped = Math.max(0, lines.size() - MAX_OUTPUT_LINES);
      Console.print(
          "The run printed" + (skipped > 0 ? ", after " + Text.count(skipped, "line") : "") + ":");
      lines
          .subList(skipped, lines.size())
          .forEach(line -> Console.print("  | " + Text.plainLines(line)));
      Console.print("");
    }
    Console.print(
        finding.text.isEmpty() ? Text.plain(finding.message) + "\n" : Terminal.show(finding.text));
    if (!finding.repeats) {
      Console.print(
          "This did not happen again when the run was repeated. The program depends on something that the\nseed does not fix, such as a file, the network or native code.\n");
    }
    replay(finding);
  }

  private void replay(Finding finding) {
    String jar = Commands.shortPath(Commands.jar());
    if (finding.steps.isEmpty() && !program.isEmpty()) {
      List<String> command =
          new ArrayList<>(
              List.of(
                  Commands.java(),
                  "-javaagent:" + jar + "=" + options.ofRun().with(Option.SEED, finding.seed)));
      command.addAll(program);
      Console.print("To replay the seed:\n  " + Text.shell(command));
      if (!finding.longerShrink.isEmpty()) {
        Options longer =
            options
                .ofRun()
                .with(Option.SEED, finding.seed)
                .with(Option.SHRINK, finding.longerShrink);
        Console.print(
            "To go on looking for the cause:\n  "
                + Text.shell(Commands.oneRun(jar, longer, program)));
      }
    }
    if (!finding.schedule.isEmpty()) {
      Console.print(
          "To replay the schedule:\n  "
              + Text.shell(List.of(Commands.java(), "-jar", jar, "replay", finding.schedule)));
    }
    if (!finding.report.isEmpty()) {
      Console.print("Report: " + Text.plain(finding.report));
    }
    if (!finding.report.isEmpty() && options.has(Option.TRACE)) {
      Console.print("Trace: " + Text.plain(options.text(Option.TRACE)));
    }
    Console.print("");
  }

  private void outcomes(Tally tally) {
    Console.print(
        Text.count(tally.outcomes.size(), "distinct output")
            + (tally.uncounted > 0
                ? ", and " + Text.count(tally.uncounted, "run") + " with others"
                : "")
            + ":");
    boolean seeded = !Settings.isSearch(options.text(Option.STRATEGY));
    Console.print(
        String.format(Locale.ROOT, "  %9s  %s", "runs", (seeded ? "first seed  " : "") + "output"));
    tally.outcomes.entrySet().stream()
        .sorted(Comparator.comparingLong(entry -> -entry.getValue().count))
        .limit(MAX_OUTCOMES)
        .forEach(
            entry -> {
              String seed =
                  seeded ? String.format(Locale.ROOT, "%10d  ", entry.getValue().seed) : "";
              String head = String.format(Locale.ROOT, "  %,9d  %s", entry.getValue().count, seed);
              String output = Text.shorten(entry.getKey(), WIDTH).stripTrailing();
              Console.print(
                  Text.shorten(head + (output.isEmpty() ? "(none)" : Text.plain(output)), WIDTH));
            });
    Console.print(
        tally.outcomes.size() > MAX_OUTCOMES
            ? "  and " + (tally.outcomes.size() - MAX_OUTCOMES) + " more, which --json lists\n"
            : "");
  }
}
