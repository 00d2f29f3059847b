package dev.serialize.internal.launcher;

import dev.serialize.internal.bytecode.UserClassPath;
import dev.serialize.internal.model.Verdict;
import dev.serialize.internal.options.Option;
import dev.serialize.internal.result.Summary;
import dev.serialize.internal.result.Tally;
import dev.serialize.internal.review.Remark;
import dev.serialize.internal.review.Review;
import dev.serialize.internal.script.ScriptRun;
import dev.serialize.internal.text.Text;
import dev.serialize.internal.ticks.TickError;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** {@code serialize review}. */
final class ReviewCommand extends ComponentCommand {
  private static final String SCRIPT = "--script";

  @Override
  public String name() {
    return "review";
  }

  @Override
  public String synopsis() {
    return "-cp PATH CLASS [--script FILE] [options]";
  }

  @Override
  public String purpose() {
    return "Checks one class's use of locks, waits and notifications, and then runs its tick script.";
  }

  @Override
  String operand() {
    return "one class, as in: review -cp classes Buffer";
  }

  @Override
  public List<List<String>> ownOptions() {
    return List.of(CLASS_PATH, List.of(SCRIPT, "FILE", "The tick script to run as step 9."));
  }

  @Override
  public Set<Option> options() {
    Set<Option> options = super.options();
    options.addAll(ScriptReport.OPTIONS);
    return options;
  }

  @Override
  boolean needsAgent(Invocation invocation) {
    return invocation.own().containsKey(SCRIPT);
  }

  @Override
  Verdict conduct(Invocation invocation, UserClassPath classPath) throws IOException {
    long start = System.nanoTime();
    Review review = Review.of(classPath.loader(), invocation.operands().get(0));
    String file = invocation.own().get(SCRIPT);
    ScriptRun run = file == null ? null : new ScriptRun(path(file), classPath);
    print(review);
    List<Remark> findings = new ArrayList<>(review.remarks());
    Map<String, Object> json = new LinkedHashMap<>();
    Summary summary = new Summary(new Tally());
    if (run == null) {
      Console.print("step 9, the script: none was given, so nothing was run");
    } else {
      Console.print("step 9, the script:");
      ScriptReport report = new ScriptReport(run, invocation.options());
      summary = report.summary;
      json.putAll(report.json());
      for (ScriptRun.SequenceResult result : report.results) {
        result.errors().stream()
            .findFirst()
            .ifPresent(error -> findings.add(remark(run.script.file(), result, error)));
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
              case PASS -> "no failure shown";
              case FAIL -> "and the script fails";
              case INCONCLUSIVE -> "inconclusive: " + Text.plain(summary.reason());
            });
    for (Remark remark : review.remarks()) {
      summary.tally.warn(remark.toString());
    }
    json.put("findings", findings.stream().map(ReviewCommand::json).toList());
    writeJson(invocation.options(), summary, json);
    return verdict;
  }

  private static void print(Review review) {
    for (int step = 1; step <= Review.STEPS.size(); step++) {
      int number = step;
      List<Remark> remarks =
          review.remarks().stream().filter(remark -> remark.step() == number).toList();
      Console.print(
          "step "
              + step
              + ", "
              + Review.STEPS.get(step - 1)
              + ":"
              + (remarks.isEmpty() ? " none" : ""));
      remarks.forEach(remark -> Console.print("  warning: " + Text.plain(remark.toString())));
    }
  }

  /** A sequence's first error, since later ones are mostly its consequences. */
  private static Remark remark(String file, ScriptRun.SequenceResult result, TickError error) {
    return new Remark(
        9,
        error.failureClass(),
        new Remark.Spot(file, ScriptReport.lineOf(error, result), ""),
        error.category().label() + " error: " + error.message());
  }

  private static Map<String, Object> json(Remark remark) {
    return fields(
        "step",
        remark.step(),
        "class",
        remark.failureClass(),
        "file",
        remark.spot().file(),
        "line",
        remark.spot().line(),
        "message",
        remark.message());
  }
}
