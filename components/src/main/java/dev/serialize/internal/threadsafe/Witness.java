package dev.serialize.internal.threadsafe;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.model.Diagnosis;
import dev.serialize.internal.model.Ending;
import dev.serialize.internal.model.FailureKind;
import dev.serialize.internal.model.Scheduler;
import dev.serialize.internal.model.Task;
import dev.serialize.internal.subject.Operations;
import dev.serialize.internal.text.Text;
import dev.serialize.internal.text.UsageException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * What makes a run of a scenario a failure, in a form that the run itself can check. It is part of
 * a schedule's command, so a replay needs no one-at-a-time runs.
 *
 * @param results for each call; {@link #ANY} where it does not count
 * @param orders pairs of calls, of which the first ends before the second begins
 * @param culprit the call whose result stands out
 */
record Witness(Scenario scenario, List<String> results, List<List<Integer>> orders, int culprit) {
  static final String ANY = "?";

  /** A history's results, without the parts that this witness leaves out. */
  String[] resultsOf(History history) {
    return history.results(ResultText.Depth.FULL, this::masks);
  }

  private boolean masks(int call, String part) {
    String mask = "(?<![\\w$])" + Pattern.quote(part + ResultText.MASK);
    return results.get(call).contains(ResultText.MASK)
        && Pattern.compile(mask).matcher(results.get(call)).find();
  }

  /** Whether the history has these results, in either detail, and keeps these orders. */
  boolean fits(History history) {
    return (fits(resultsOf(history)) || fits(history.results(ResultText.Depth.BASIC, this::masks)))
        && orders.stream().allMatch(pair -> history.precedes(pair.get(0), pair.get(1)));
  }

  private boolean fits(String[] seen) {
    return IntStream.range(0, seen.length)
        .allMatch(i -> results.get(i).equals(ANY) || results.get(i).equals(seen[i]));
  }

  /** The run's ending. */
  Ending judge(History history, Scheduler scheduler) {
    if (!fits(history)) {
      return Ending.PASS;
    }
    String[] seen = resultsOf(history);
    Task task = requireNonNull(history.tasks[scenario.laneOf[culprit]]);
    if (history.calls[culprit].isPending()) {
      return new Diagnosis(scheduler.threads.all())
          .stuck(each -> each.id != 0 && Arrays.asList(history.tasks).contains(each));
    }
    String said =
        IntStream.range(0, seen.length)
            .filter(i -> scenario.laneOf[i] > 0 && !seen[i].equals(History.NOT_BEGUN))
            .mapToObj(
                i ->
                    scenario.calls.get(i)
                        + (seen[i].equals(History.RETURNS) || results.get(i).equals(ANY)
                            ? ""
                            : " " + Text.shorten(seen[i], 80)))
            .collect(Collectors.joining(", "));
    String message = "no one-at-a-time order of the calls gives: " + said;
    Throwable thrown = history.calls[culprit].thrown;
    return thrown != null
        ? Ending.exception(task, thrown, message, "exception " + said)
        : Ending.failure(FailureKind.INVARIANT, message, said, List.of(task));
  }

  /**
   * For each call its lane and name and then its result, and at last the orders and the culprit.
   */
  List<String> words() {
    List<String> words = new ArrayList<>(List.of(SafetySearch.SCENARIO));
    for (int i = 0; i < results.size(); i++) {
      words.add(
          (scenario.isAfter(i)
                  ? "after"
                  : scenario.isParallel(i) ? "" + scenario.laneOf[i] : "before")
              + ":"
              + scenario.calls.get(i));
      words.add(results.get(i));
    }
    words.add(
        "orders="
            + orders.stream()
                .map(pair -> pair.get(0) + "<" + pair.get(1))
                .collect(Collectors.joining(",")));
    words.add("culprit=" + culprit);
    return words;
  }

  /** Throws a {@link UsageException} if the command has none, or none that fits the operations. */
  static Witness parse(List<String> command, Operations<?> spec) {
    int at = command.indexOf(SafetySearch.SCENARIO);
    int end = command.size() - 2;
    if (at < 0
        || end <= at + 1
        || (end - at) % 2 == 0
        || !command.get(end).matches("orders=(\\d{1,3}<\\d{1,3},?){0,100}")
        || !command.get(end + 1).matches("culprit=\\d{1,3}")) {
      throw unreadable();
    }
    Map<String, List<String>> lanes = new LinkedHashMap<>();
    List<String> results = new ArrayList<>();
    for (int i = at + 1; i < end; i += 2) {
      String[] parts = command.get(i).split(":", 2);
      if (parts.length < 2 || !parts[0].matches("before|after|[1-9]")) {
        throw unreadable();
      }
      lanes.computeIfAbsent(parts[0], lane -> new ArrayList<>()).add(parts[1]);
      results.add(command.get(i + 1));
    }
    List<String> before = Objects.requireNonNullElse(lanes.remove("before"), List.of());
    List<String> after = Objects.requireNonNullElse(lanes.remove("after"), List.of());
    List<List<Integer>> orders =
        Pattern.compile("(\\d+)<(\\d+)")
            .matcher(command.get(end))
            .results()
            .map(pair -> List.of(Integer.valueOf(pair.group(1)), Integer.valueOf(pair.group(2))))
            .toList();
    int culprit = Integer.parseInt(command.get(end + 1).substring("culprit=".length()));
    if (culprit >= results.size()
        || orders.stream().flatMap(List::stream).anyMatch(call -> call >= results.size())) {
      throw unreadable();
    }
    return new Witness(
        new Scenario(before, List.copyOf(lanes.values()), after, spec), results, orders, culprit);
  }

  private static UsageException unreadable() {
    return new UsageException("this schedule holds no whole scenario of threadsafe");
  }
}
