package dev.serialize.internal.threadsafe;

import dev.serialize.internal.text.Columns;
import dev.serialize.internal.text.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Shows a failure as a table of threads, calls and results. */
final class ScenarioTable {
  private static final int MAX_CELL = 60;

  private ScenarioTable() {}

  /** Takes the one-at-a-time run that comes nearest, and whether a lock was left held. */
  static String of(Witness witness, History history, @Nullable History nearest, boolean leaksLock) {
    Scenario scenario = witness.scenario();
    List<String> lines = new ArrayList<>();
    lines.add(
        "Not thread-safe: "
            + (leaksLock
                ? "a call returns with a lock held, and no method gives it up."
                : !history.crash().isEmpty()
                    ? "these calls fail together, and not one at a time."
                    : history.calls[witness.culprit()].isPending()
                        ? "a call is stuck where no one-at-a-time order leaves it stuck."
                        : "no one-at-a-time order of these calls gives these results."));
    lines.add("");
    List<List<String>> columns = new ArrayList<>();
    for (int lane = 1; lane <= scenario.threads; lane++) {
      List<String> column = new ArrayList<>(List.of("thread " + lane));
      column.addAll(cells(witness, lane));
      columns.add(column);
    }
    section(lines, "first", cells(witness, 0));
    int height = columns.stream().mapToInt(List::size).max().orElse(0);
    section(
        lines, "together", IntStream.range(0, height).mapToObj(row -> row(columns, row)).toList());
    section(
        lines,
        "then",
        history.tasks[scenario.threads + 1] == null
            ? List.of()
            : cells(witness, scenario.threads + 1));
    lines.add("");
    for (List<Integer> pair : witness.orders()) {
      lines.add(
          "  "
              + name(scenario, pair.get(0))
              + " had ended before "
              + name(scenario, pair.get(1))
              + " began.");
    }
    if (nearest != null && !leaksLock && history.crash().isEmpty()) {
      String[] given = witness.resultsOf(nearest);
      String differences =
          IntStream.range(0, scenario.size())
              .filter(
                  i ->
                      history.calls[i].began > 0
                          && !witness.results().get(i).equals(Witness.ANY)
                          && !witness.results().get(i).equals(given[i]))
              .mapToObj(i -> name(scenario, i) + " " + Columns.fit(given[i], MAX_CELL))
              .collect(Collectors.joining(", and "));
      if (!differences.isEmpty()) {
        lines.addAll(
            Columns.wrap(
                "  In the nearest one-at-a-time order, " + differences + ".", Columns.WIDTH, "  "));
      }
    }
    return lines.stream().map(Text::plain).collect(Collectors.joining("\n")).stripTrailing() + "\n";
  }

  private static String name(Scenario scenario, int call) {
    return (scenario.isParallel(call) ? "thread " + scenario.laneOf[call] + "'s " : "")
        + scenario.calls.get(call);
  }

  private static List<String> cells(Witness witness, int lane) {
    Scenario scenario = witness.scenario();
    return IntStream.range(scenario.start(lane), scenario.start(lane + 1))
        .boxed()
        .flatMap(
            call -> {
              String result = witness.results().get(call);
              boolean isShown = !result.equals(History.RETURNS) && !result.equals(Witness.ANY);
              String text = Text.plain(scenario.calls.get(call));
              String outcome = isShown ? " " + Text.plain(result) : "";
              return (Columns.width(text + outcome) <= MAX_CELL || !isShown
                      ? Stream.of(text + outcome)
                      : Stream.of(text, " " + outcome))
                  .map(cell -> Columns.fit(cell, MAX_CELL));
            })
        .toList();
  }

  private static String row(List<List<String>> columns, int row) {
    return columns.stream()
        .map(
            column ->
                Columns.pad(
                    row < column.size() ? column.get(row) : "",
                    column.stream().mapToInt(Columns::width).max().orElse(0)))
        .collect(Collectors.joining(" | "))
        .stripTrailing();
  }

  private static void section(List<String> lines, String title, List<String> rows) {
    for (int i = 0; i < rows.size(); i++) {
      lines.add("  " + Columns.pad(i == 0 ? title + ":" : "", 11) + rows.get(i));
    }
  }
}
