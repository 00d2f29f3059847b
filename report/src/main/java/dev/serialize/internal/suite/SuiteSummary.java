package dev.serialize.internal.suite;

import dev.serialize.internal.model.Verdict;
import dev.serialize.internal.text.Columns;
import dev.serialize.internal.text.Text;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The results of one build's tests. As JSON it is the file {@code summary.json}. */
public final class SuiteSummary {
  static final int VERSION = 1;

  int version = VERSION;

  /** Equal for the JVMs of one build. */
  String build = "";

  /** When the first of them started, from 1970. */
  long startMillis;

  /** The worst of the tests' verdicts. */
  String verdict = "";

  List<TestResult> tests = new ArrayList<>();

  /** Takes the place of an earlier result of the same test, unless that one was worse. */
  void addAll(List<TestResult> results) {
    Map<String, TestResult> byId = new LinkedHashMap<>();
    for (List<TestResult> list : List.of(tests, results)) {
      for (TestResult result : list) {
        byId.merge(
            result.id, result, (old, now) -> old.isTrouble() && !now.isTrouble() ? old : now);
      }
    }
    tests = new ArrayList<>(byId.values());
    verdict = (tests.isEmpty() ? Verdict.INCONCLUSIVE : Verdict.PASS).label();
    for (Verdict worse : List.of(Verdict.INCONCLUSIVE, Verdict.FAIL)) {
      if (tests.stream().anyMatch(test -> test.verdict.equals(worse.label()))) {
        verdict = worse.label();
      }
    }
  }

  /** Whether what was read from a file has the fields that are never absent. */
  boolean isWhole() {
    return tests != null
        && tests.stream()
            .allMatch(
                test ->
                    test != null
                        && Stream.of(
                                test.id, test.className, test.name, test.verdict, test.warnings)
                            .allMatch(Objects::nonNull)
                        && (test.pairs == null || test.pairs.isWhole()));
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
    return Text.count(tests.size(), "test")
        + " in "
        + Text.count(tests.stream().mapToLong(test -> test.runs).sum(), "run")
        + ": "
        + groups().stream()
            .map(group -> in(group).size() + " " + group.label)
            .collect(Collectors.joining(", "));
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
        shown.forEach(test -> append(test, text));
      }
    }
    return text + "\nserialize: " + headline() + "\n";
  }

  private static void append(TestResult test, StringBuilder text) {
    String runs =
        String.format(Locale.ROOT, "%,9d %s", test.runs, test.runs == 1 ? "run " : "runs");
    text.append("  " + Columns.pad(test.label(), 12) + runs + "  " + test.title() + "\n");
    text.append(test.coverage == null ? "" : "      " + Text.plain(test.coverage) + "\n");
    if (test.pairs != null && !test.isTrouble()) {
      test.pairs.lines().forEach(line -> text.append("      " + Text.plain(line) + "\n"));
    }
    if (test.isTrouble()) {
      text.append("      " + Text.shorten(Text.plain(String.valueOf(test.message)), 400) + "\n");
      text.append(test.cause == null ? "" : "      cause: " + Text.plain(test.cause) + "\n");
      text.append(test.replay == null ? "" : "      replay: " + test.replay + "\n");
      text.append(test.report == null ? "" : "      report: " + Text.plain(test.report) + "\n");
    }
  }
}
