package dev.serialize.internal.suite;

import dev.serialize.internal.model.Verdict;
import dev.serialize.internal.text.Columns;
import dev.serialize.internal.text.Text;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The results of one build's tests. As JSON it is the file {@code summary.json}. */
public final class SuiteSummary {
  static final int VERSION = 1;
  static final String STALE = "In the baseline, but they no longer fail";

  /** How many tests the console lists of a group in which there was nothing to search. */
  private static final int MOST_IDLE = 30;

  int version = VERSION;

  /** Equal for the JVMs of one build. */
  String build = "";

  /** When the first of them started, from 1970. */
  long startMillis;

  /** The worst of the tests' verdicts. */
  String verdict = "";

  /** Which part of the tests these are, as i/n; null for all. */
  @Nullable String shard;

  /** The entries of the baseline that was in force, if any. */
  @Nullable List<String> baseline;

  /** Sentences on the build as a whole. */
  Set<String> notes = new LinkedHashSet<>();

  /** Why results are missing, if they are. */
  @Nullable String reason;

  List<TestResult> tests = new ArrayList<>();

  /** Takes the place of an earlier result of the same test, unless that one was worse. */
  void addAll(List<TestResult> results) {
    Map<String, TestResult> byId = new LinkedHashMap<>();
    for (List<TestResult> list : List.of(tests, results)) {
      for (TestResult result : list) {
        byId.merge(
            result.module + " " + result.id,
            result,
            (old, now) -> old.isTrouble() && !now.isTrouble() ? old : now);
      }
    }
    tests = new ArrayList<>(byId.values());
    verdict = (tests.isEmpty() || reason != null ? Verdict.INCONCLUSIVE : Verdict.PASS).label();
    for (Verdict worse : List.of(Verdict.INCONCLUSIVE, Verdict.FAIL)) {
      if (tests.stream().anyMatch(test -> test.verdict.equals(worse.label()))) {
        verdict = worse.label();
      }
    }
  }

  /** Whether what was read from a file has the fields that are never absent. */
  boolean isWhole() {
    return tests != null
        && notes != null
        && Stream.of(notes, baseline).allMatch(SuiteSummary::hasNoNull)
        && tests.stream()
            .allMatch(
                test ->
                    test != null
                        && Stream.of(
                                test.id, test.className, test.name, test.verdict, test.warnings)
                            .allMatch(Objects::nonNull)
                        && Stream.of(test.warnings, test.known).allMatch(SuiteSummary::hasNoNull)
                        && (test.pairs == null || test.pairs.isWhole()));
  }

  private static boolean hasNoNull(@Nullable Collection<String> texts) {
    return texts == null || texts.stream().allMatch(Objects::nonNull);
  }

  /** The entries of the baseline whose tests were searched, and did not fail in that way. */
  List<String> staleEntries() {
    Set<String> seen = tests.stream().flatMap(Baseline::entriesOf).collect(Collectors.toSet());
    return Stream.ofNullable(baseline)
        .flatMap(List::stream)
        .filter(entry -> !seen.contains(entry) && Baseline.wasLookedFor(entry, tests))
        .toList();
  }

  List<TestResult> in(TestResult.Group group) {
    return tests.stream().filter(test -> test.group() == group).toList();
  }

  /** The groups that have tests, the worst first. */
  List<TestResult.Group> groups() {
    return tests.stream()
        .map(TestResult::group)
        .distinct()
        .sorted(Comparator.reverseOrder())
        .toList();
  }

  String headline() {
    String counts =
        groups().stream()
            .map(group -> in(group).size() + " " + group.label)
            .collect(Collectors.joining(", "));
    return Text.count(tests.size(), "test")
        + " in "
        + Text.count(tests.stream().mapToLong(test -> test.runs).sum(), "run")
        + (shard == null ? "" : " of shard " + shard)
        + (tests.isEmpty() ? "" : ": " + counts)
        + (reason == null ? "" : "; " + Text.plain(reason));
  }

  /**
   * The summary for a console, which ends with what matters most.
   *
   * @param own the results of this JVM. Another JVM has already shown those of its tests that
   *     passed
   */
  String text(List<TestResult> own) {
    Set<String> ids = own.stream().map(test -> test.id).collect(Collectors.toSet());
    StringBuilder text = new StringBuilder("\nSerialize summary\n");
    for (TestResult.Group group : TestResult.Group.values()) {
      List<TestResult> shown =
          in(group).stream().filter(test -> test.isTrouble() || ids.contains(test.id)).toList();
      if (!shown.isEmpty()) {
        text.append('\n').append(group.heading).append('\n');
        int most = group.compareTo(TestResult.Group.PASSED) < 0 ? MOST_IDLE : shown.size();
        shown.stream().limit(most).forEach(test -> append(test, text));
        text.append(
            shown.size() > most
                ? "  and " + (shown.size() - most) + " more, which the page lists\n"
                : "");
      }
    }
    List<String> stale = staleEntries();
    text.append(stale.isEmpty() ? "" : "\n" + STALE + "\n");
    stale.forEach(entry -> text.append("  " + Text.plain(entry) + "\n"));
    text.append('\n');
    notes.forEach(note -> text.append("serialize: note: " + Text.plain(note) + "\n"));
    return text + "serialize: " + headline() + "\n";
  }

  private void append(TestResult test, StringBuilder text) {
    String runs =
        String.format(Locale.ROOT, "%,9d %s", test.runs, test.runs == 1 ? "run " : "runs");
    text.append("  " + Columns.pad(test.label(), 12) + runs + "  " + test.title() + "\n");
    text.append(test.coverage == null ? "" : "      " + Text.plain(test.coverage) + "\n");
    if (test.pairs != null && !test.isTrouble()) {
      test.pairs.lines().forEach(line -> text.append("      " + Text.plain(line) + "\n"));
    }
    if (test.known != null) {
      test.known.forEach(name -> text.append("      known: " + Text.plain(name) + "\n"));
    }
    if (test.isTrouble()) {
      text.append(test.explanation().indent(6));
      text.append(test.report == null ? "" : "      report: " + Text.plain(test.report) + "\n");
    }
    if (baseline != null && test.isNewFailure() && test.failure != null) {
      text.append(
          "      not in the baseline: " + Baseline.prefix(test) + Text.plain(test.failure) + "\n");
    }
  }
}
