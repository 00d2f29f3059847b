package dev.serialize.internal.launcher;

import dev.serialize.internal.bytecode.UserClassPath;
import dev.serialize.internal.model.Verdict;
import dev.serialize.internal.result.Summary;
import dev.serialize.internal.result.Tally;
import dev.serialize.internal.review.Remark;
import dev.serialize.internal.review.Review;
import dev.serialize.internal.script.ScriptSearch;
import dev.serialize.internal.terminal.Commands;
import dev.serialize.internal.text.Text;
import dev.serialize.internal.ticks.TickError;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** {@code serialize review}. */
final class ReviewCommand extends ComponentCommand {
  private static final String SCRIPT = "--script";
  private static final String CONFIRM = "--confirm";

  ReviewCommand() {
    super(
        "review",
        "-cp PATH CLASS [--script FILE] [options]",
        "Checks one class's use of locks, waits and notifications, and then runs its tick script.",
        "one class, as in: review -cp classes Buffer");
    options.addAll(ScriptReport.OPTIONS);
    takes(SCRIPT, "FILE", "The tick script to run as step 9.");
    takes(
        CONFIRM,
        "",
        "Have threadsafe look for a failing run behind each warning; --confirm=false runs nothing. Default: true.");
  }

  @Override
  boolean needsAgent(Invocation invocation) {
    return invocation.own().containsKey(SCRIPT);
  }

  @Override
  Verdict conduct(Invocation invocation, UserClassPath classPath)
      throws IOException, InterruptedException {
    long start = System.nanoTime();
    Review review = Review.of(classPath.loader(), invocation.operands().get(0));
    String file = invocation.own().get(SCRIPT);
    ScriptSearch search = file == null ? null : new ScriptSearch(path(file), classPath);
    Confirmations confirmations =
        Boolean.parseBoolean(invocation.own().getOrDefault(CONFIRM, "true"))
            ? new Confirmations(review, classPath, invocation.options())
            : null;
    Map<Remark, ConfinedCheck> confirmed =
        confirmations == null ? Map.of() : confirmations.confirmed;
    List<Remark> findings = new ArrayList<>(review.remarks());
    findings.sort(Comparator.comparing(remark -> !confirmed.containsKey(remark)));
    print(findings, confirmed);
    if (confirmations != null && !confirmations.outcome.isEmpty()) {
      Console.print(Text.plain("threadsafe " + confirmations.outcome));
    }
    JsonFields json = new JsonFields();
    Summary summary = new Summary(new Tally());
    if (search == null) {
      Console.print("step 9, the script: none was given");
    } else {
      Console.print("step 9, the script:");
      ScriptReport report = new ScriptReport(search, invocation.options());
      summary = report.summary;
      json.putAll(report.json());
      for (ScriptSearch.SequenceResult result : report.results) {
        result.errors().stream()
            .findFirst()
            .ifPresent(error -> findings.add(remark(search.script.file(), result, error)));
      }
      findings.stream()
          .skip(review.remarks().size())
          .forEach(remark -> Console.print("  failure: " + Text.plain(remark.toString())));
    }
    if (review.partial() && summary.cutShort.isEmpty()) {
      summary.cutShort = "the class's calls go too deep or are too many to follow them all";
    }
    summary.seconds = (System.nanoTime() - start) / 1e9;
    Verdict verdict = summary.verdict();
    Console.say(
        "review of "
            + Text.plain(review.className())
            + ": "
            + Text.count(review.remarks().size(), "warning")
            + ", "
            + switch (verdict) {
              case PASS ->
                  (confirmed.isEmpty()
                          ? "no failure shown"
                          : confirmed.size() + " confirmed by a failing run")
                      + summary.describeTime();
              case FAIL -> "and the script fails";
              case INCONCLUSIVE -> "inconclusive: " + Text.plain(summary.reason());
            });
    for (Remark remark : review.remarks()) {
      summary.tally.warn(remark.toString());
    }
    json.put(
        "findings", findings.stream().map(remark -> json(remark, confirmed.get(remark))).toList());
    json.write(invocation.options(), summary);
    return verdict;
  }

  private static void print(List<Remark> remarks, Map<Remark, ConfinedCheck> confirmed) {
    String heading = "";
    for (Remark remark : remarks) {
      ConfinedCheck check = confirmed.get(remark);
      String own =
          check != null
              ? "confirmed by a failing run:"
              : switch (remark.odds()) {
                case LIKELY -> "likely:";
                case POSSIBLE -> "possible:";
                case DESIGN -> "open to other classes:";
              };
      if (!own.equals(heading)) {
        Console.print(own);
      }
      heading = own;
      Console.print("  warning: " + Text.plain(remark.toString()));
      if (check != null) {
        Console.print(
            Text.plain("    " + check.failure("message"))
                + "\n    "
                + Text.plain("report: " + Commands.shortPath(Path.of(check.failure("report")))));
      }
    }
    String clean =
        IntStream.rangeClosed(1, Review.STEPS)
            .filter(step -> remarks.stream().noneMatch(remark -> remark.step() == step))
            .mapToObj(String::valueOf)
            .collect(Collectors.joining(", "));
    if (!clean.isEmpty()) {
      Console.print("steps with no warning: " + clean);
    }
  }

  /** A sequence's first error, since later ones are mostly its consequences. */
  private static Remark remark(String file, ScriptSearch.SequenceResult result, TickError error) {
    return new Remark(
        9,
        error.failureClass(),
        new Remark.Spot(file, ScriptReport.lineOf(error, result), ""),
        error.category().label() + " error: " + error.message());
  }

  private static JsonFields json(Remark remark, @Nullable ConfinedCheck check) {
    return new JsonFields()
        .with("odds", check != null ? "confirmed" : remark.odds().name().toLowerCase(Locale.ROOT))
        .with("schedule", check == null ? "" : check.failure("schedule"))
        .with("step", remark.step())
        .with("class", remark.failureClass())
        .with("file", remark.spot().file())
        .with("line", remark.spot().line())
        .with("message", remark.message());
  }
}
