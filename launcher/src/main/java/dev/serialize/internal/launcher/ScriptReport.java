package dev.serialize.internal.launcher;

import dev.serialize.internal.agent.Attachment;
import dev.serialize.internal.model.Verdict;
import dev.serialize.internal.options.Option;
import dev.serialize.internal.options.Options;
import dev.serialize.internal.result.Finding;
import dev.serialize.internal.result.Summary;
import dev.serialize.internal.result.Tally;
import dev.serialize.internal.script.ScriptSearch;
import dev.serialize.internal.script.ScriptSearch.SequenceResult;
import dev.serialize.internal.script.TickScript;
import dev.serialize.internal.text.Text;
import dev.serialize.internal.ticks.TickError;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** Plays a script, and tells of it as it goes. */
final class ScriptReport {
  /** The options that a script takes, beyond those of any component. */
  static final Set<Option> OPTIONS = Set.of(Option.SPURIOUS, Option.SHRINK, Option.MAX_PREEMPTIONS);

  final Summary summary = new Summary(new Tally());
  final List<SequenceResult> results;
  private final TickScript script;

  ScriptReport(ScriptSearch search, Options options) throws IOException {
    script = search.script;
    long start = System.nanoTime();
    Attachment.ensure();
    summary.complete = true;
    results = search.play(options.without(Option.JSON), this::add);
    summary.seconds = (System.nanoTime() - start) / 1e9;
    if (results.size() < script.sequences().size()) {
      summary.tally.warn(
          "the sequences after number "
              + results.size()
              + " were not run, because that one never ended");
    }
    search.warnings.forEach(summary.tally::warn);
    warnOfConditions();
    summary.details.put(
        "coverage",
        Text.count(results.size(), "sequence")
            + ", "
            + (summary.complete ? "all " : "")
            + Text.count(summary.tally.runs, "schedule")
            + String.format(Locale.ROOT, " in %.1f s", summary.seconds));
    Console.print(
        "\nTest cases: "
            + cases()
            + "\nValue errors: "
            + count(TickError.Category.VALUE)
            + "\nException errors: "
            + count(TickError.Category.EXCEPTION)
            + "\nLiveness errors: "
            + count(TickError.Category.LIVENESS)
            + "\n");
    Printer.printFirst(options, summary);
  }

  private void add(SequenceResult result) {
    Summary part = result.summary();
    summary.tally.addAll(part.tally);
    summary.complete &= part.complete && part.verdict() == Verdict.PASS;
    if (part.verdict() == Verdict.INCONCLUSIVE && summary.cutShort.isEmpty()) {
      summary.cutShort = "sequence " + result.number() + ": " + part.reason();
    }
    if (!part.timeUp.isEmpty() && summary.timeUp.isEmpty()) {
      summary.timeUp = "in sequence " + result.number() + " " + part.timeUp;
    }
    String schedules = Text.count(part.tally.runs, "schedule");
    Console.print(
        "sequence "
            + result.number()
            + " (line "
            + result.sequence().line()
            + "): "
            + switch (part.verdict()) {
              case PASS -> "pass, " + schedules;
              case FAIL -> "fail after " + schedules;
              case INCONCLUSIVE ->
                  "inconclusive after " + schedules + ": " + Text.plain(part.reason());
            });
    for (TickError error : result.errors()) {
      String where =
          (error.tick() > 0 ? " in tick " + error.tick() : "")
              + (error.thread().isEmpty() ? "" : ", thread \"" + error.thread() + "\"");
      Console.print(
          Text.plain(
              "  "
                  + script.file()
                  + ":"
                  + lineOf(error, result)
                  + ": "
                  + error.category().label()
                  + " error"
                  + where
                  + ": "
                  + error.message()));
    }
    for (Finding finding : part.tally.findings.values()) {
      if (finding.isFailure() && result.errors().isEmpty()) {
        Console.print(Text.plain("  " + finding.kind + ": " + finding.message));
      }
      if (!finding.schedule.isEmpty()) {
        Console.print("  schedule: " + Text.plain(finding.schedule));
      }
    }
  }

  static int lineOf(TickError error, SequenceResult result) {
    return error.line() > 0 ? error.line() : result.sequence().line();
  }

  private void warnOfConditions() {
    for (String id : script.uncovered()) {
      summary.tally.warn(
          "no sequence covers condition " + id + " (" + script.conditions().get(id) + ")");
    }
    for (TickScript.Sequence sequence : script.sequences()) {
      sequence.conditions().stream()
          .filter(id -> !script.conditions().containsKey(id))
          .forEach(
              id ->
                  summary.tally.warn(
                      "the sequence at line "
                          + sequence.line()
                          + " lists "
                          + id
                          + ", which is not among the conditions"));
    }
  }

  private long cases() {
    return results.stream().mapToLong(SequenceResult::cases).sum();
  }

  private long count(TickError.Category category) {
    return results.stream()
        .flatMap(result -> result.errors().stream())
        .filter(error -> error.category() == category)
        .count();
  }

  JsonFields json() {
    List<Object> errors = new ArrayList<>();
    List<Object> sequences = new ArrayList<>();
    for (SequenceResult result : results) {
      Summary part = result.summary();
      sequences.add(
          new JsonFields()
              .with("number", result.number())
              .with("line", result.sequence().line())
              .with("verdict", part.verdict().label())
              .with("runs", part.tally.runs)
              .with("complete", part.complete));
      for (TickError error : result.errors()) {
        errors.add(
            new JsonFields()
                .with("kind", error.category().label())
                .with("line", lineOf(error, result))
                .with("sequence", result.number())
                .with("tick", error.tick())
                .with("thread", error.thread())
                .with("message", error.message()));
      }
    }
    return new JsonFields()
        .with("testCases", cases())
        .with("valueErrors", count(TickError.Category.VALUE))
        .with("exceptionErrors", count(TickError.Category.EXCEPTION))
        .with("livenessErrors", count(TickError.Category.LIVENESS))
        .with("uncoveredConditions", script.uncovered())
        .with("errors", errors)
        .with("sequences", sequences);
  }
}
