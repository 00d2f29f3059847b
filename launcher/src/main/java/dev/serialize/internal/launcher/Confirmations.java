package dev.serialize.internal.launcher;

import dev.serialize.internal.bytecode.UserClassPath;
import dev.serialize.internal.model.Verdict;
import dev.serialize.internal.options.Option;
import dev.serialize.internal.options.Options;
import dev.serialize.internal.result.Tally;
import dev.serialize.internal.review.Remark;
import dev.serialize.internal.review.Review;
import dev.serialize.internal.text.Text;
import dev.serialize.internal.text.TextFiles;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;

/** Has {@code threadsafe} look for a failing run behind each warning of a review. */
final class Confirmations {
  private static final long NANOS_A_ROUND = TimeUnit.SECONDS.toNanos(4);

  /** A round ends at one failure. The next leaves out a method of it. */
  private static final int MAX_ROUNDS = 4;

  /** The check whose failure shows the warning. */
  final Map<Remark, ConfinedCheck> confirmed = new LinkedHashMap<>();

  /** What the last round came to. */
  String outcome = "";

  Confirmations(Review review, UserClassPath classPath, Options options)
      throws IOException, InterruptedException {
    List<Remark> open =
        new ArrayList<>(
            review.remarks().stream()
                .filter(remark -> remark.odds() != Remark.Odds.DESIGN)
                .toList());
    List<String> skipped = new ArrayList<>();
    for (int round = 1; round <= MAX_ROUNDS && !open.isEmpty(); round++) {
      Options own =
          Options.NONE.with(Option.OUT, options.path(Option.OUT).resolve("review-" + round));
      ConfinedCheck check =
          ConfinedCheck.of(
              review.className(), classPath, own, String.join(",", skipped), NANOS_A_ROUND);
      if (!check.is(Verdict.FAIL)) {
        outcome =
            round > 1
                ? outcome
                : check.is(Verdict.PASS)
                    ? "found no failure in " + Text.count(check.number("runs"), "run")
                    : "could not check it: " + check.remark();
        return;
      }
      String schedule =
          check.failure("schedule").isEmpty()
              ? ""
              : TextFiles.read(Path.of(check.failure("schedule")));
      List<Remark> shown = open.stream().filter(remark -> shows(check, schedule, remark)).toList();
      shown.forEach(remark -> confirmed.put(remark, check));
      open.removeAll(shown);
      if (shown.isEmpty() && outcome.isEmpty()) {
        outcome = "also found a failure that no warning explains: " + check.failure("report");
      }
      List<String> methods = check.list("failingMethods");
      skipped.add(
          shown.stream()
              .map(remark -> remark.spot().method())
              .filter(methods::contains)
              .findFirst()
              .orElse(methods.get(0)));
    }
  }

  /** The failure has been shrunk, so what its run still goes through is likely to matter. */
  private static boolean shows(ConfinedCheck check, String schedule, Remark remark) {
    Pattern place =
        Pattern.compile("(?<![\\w$])" + Pattern.quote(remark.spot().toString()) + "(?!\\d)");
    List<String> races = check.list("races");
    String kind = check.failure("kind");
    return switch (remark.step()) {
      case 1, 2, 3 ->
          remark.field().isEmpty()
              ? place.matcher(schedule).find()
              : races.stream()
                  .anyMatch(
                      race ->
                          race.contains("." + remark.field() + " is ")
                              || race.contains(Tally.JDK_OBJECT) && place.matcher(race).find());
      case 5, 6 -> kind.equals("deadlock") && place.matcher(check.output()).find();
      case 7 -> kind.equals("dormancy") && races.isEmpty() && place.matcher(check.output()).find();
      default ->
          kind.matches("invariant|exception") && races.isEmpty() && place.matcher(schedule).find();
    };
  }
}
