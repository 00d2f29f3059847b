package dev.serialize.internal.report;

import dev.serialize.internal.journal.Event;
import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Task;
import dev.serialize.internal.text.Columns;
import dev.serialize.internal.text.Text;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * A story as a table with a column for each thread. Only one thread acts in a row, so its text may
 * run on over the columns to its right, and the columns can be narrow.
 */
final class Table {
  /** With more threads, the last column is shared and its rows name their thread. */
  private static final int MAX_COLUMNS = 5;

  private static final int MIN_COLUMN_WIDTH = 5;
  private static final int MAX_COLUMN_WIDTH = 20;
  private static final int LAST_COLUMN_WIDTH = 40;
  private static final int MAX_SOURCE_WIDTH = 28;

  private final RunHistory history;
  private final List<Event> evidence;
  private final BitSet shown;
  private final List<Task> columns;
  private final boolean hasOthers;
  private final int stepWidth;
  private final int timeWidth;
  private final int sourceWidth;
  private final int width;
  private final int columnWidth;
  private final List<String> out = new ArrayList<>();

  private Table(RunHistory history) {
    this.history = history;
    evidence = history.evidence();
    shown = Excerpt.of(history);
    List<Event> events = shown.stream().mapToObj(i -> history.lines.get(i).event()).toList();
    Set<Task> threads = new LinkedHashSet<>();
    events.stream()
        .map(event -> event.task)
        .filter(task -> task.id != Task.CLOCK)
        .forEach(threads::add);
    hasOthers = threads.size() > MAX_COLUMNS;
    columns =
        threads.stream()
            .sorted(Comparator.comparing(task -> !isConcerned(task)))
            .limit(hasOthers ? MAX_COLUMNS - 1 : MAX_COLUMNS)
            .sorted(Comparator.comparingInt(task -> task.id))
            .toList();
    stepWidth = widest(events, event -> String.valueOf(event.step), "step");
    timeWidth = widest(events, event -> history.narrator.clock(event.time), "time");
    sourceWidth = Math.min(MAX_SOURCE_WIDTH, widest(events, Table::source, "source"));
    width = Columns.WIDTH - (2 + stepWidth + 1 + timeWidth + 2) - (1 + sourceWidth);
    int gaps = Math.max(1, count() - 1);
    columnWidth =
        Math.max(MIN_COLUMN_WIDTH, Math.min(MAX_COLUMN_WIDTH, (width - LAST_COLUMN_WIDTH) / gaps));
  }

  static List<String> of(RunHistory history) {
    Table table = new Table(history);
    table.head();
    table.body();
    return table.out;
  }

  private boolean isConcerned(Task task) {
    return history.ending.culprits().contains(task)
        || evidence.stream().anyMatch(event -> event.task == task);
  }

  private int count() {
    return columns.size() + (hasOthers ? 1 : 0);
  }

  private static int widest(List<Event> events, Function<Event, String> cell, String title) {
    return Stream.concat(Stream.of(title), events.stream().map(cell))
        .mapToInt(Columns::width)
        .max()
        .orElse(0);
  }

  private static String source(Event event) {
    return Text.plain(event.source().toString());
  }

  /** Names that are wider than their columns get a line each. */
  private void head() {
    List<String> titles =
        new ArrayList<>(
            columns.stream()
                .map(
                    task ->
                        (task.isProcess() && task.id > 0 ? "process " : "")
                            + history.names.of(task))
                .toList());
    if (hasOthers) {
      titles.add("other threads");
    }
    String line = "";
    for (int column = 0; column < titles.size(); column++) {
      int start = column * columnWidth;
      if (column > 0 && Columns.width(line) >= start) {
        row(" ", "", "", line, "");
        line = rails(column);
      }
      line = Columns.pad(line, start) + Columns.fit(titles.get(column), width - start);
    }
    row(" ", "step", "time", line, "source");
  }

  private String rails(int upTo) {
    return Columns.pad("|", columnWidth).repeat(upTo);
  }

  private void body() {

    String lastTime = "";
    long lastStep = -1;
    int next = 0;
    for (int i = shown.nextSetBit(0); i >= 0; i = shown.nextSetBit(i + 1)) {
      fold(next, i);
      next = i + 1;
      Event event = history.lines.get(i).event();
      String time = history.narrator.clock(event.time);
      List<String> cells = cells(history.lines.get(i));
      row(
          evidence.contains(event) ? ">" : " ",
          event.step == lastStep ? "" : String.valueOf(event.step),
          time.equals(lastTime) ? "" : time,
          cells.get(0),
          Columns.fit(source(event), sourceWidth));
      cells.stream().skip(1).forEach(cell -> row(" ", "", "", cell, ""));
      lastTime = time;
      lastStep = event.step;
    }
    fold(next, history.lines.size());
  }

  private List<String> cells(RunHistory.Line line) {
    Event event = line.event();
    boolean clock = event.task.id == Task.CLOCK;
    int own = clock ? 0 : columns.indexOf(event.task);
    int column = own < 0 ? columns.size() : own;
    String text =
        (clock || event.kind != Event.Phase.DID ? "-- " : "")
            + (own < 0 ? history.names.of(event.task) + ": " : "")
            + line.text();
    List<String> cells = new ArrayList<>();
    for (String piece : Columns.wrap(text, width - column * columnWidth, "   ")) {
      String cell = rails(column) + piece;
      for (int right = column + 1; right < count(); right++) {
        cell =
            Columns.width(cell) < right * columnWidth
                ? Columns.pad(cell, right * columnWidth) + "|"
                : cell;
      }
      cells.add(cell);
    }
    return cells;
  }

  private void fold(int from, int to) {
    long earlier = from == 0 ? history.journal.dropped() : 0;
    if (from == to && earlier == 0) {
      return;
    }
    List<RunHistory.Line> hidden = history.lines.subList(from, to);
    long switches =
        hidden.stream()
            .filter(line -> line.event().kind != Event.Phase.DID || line.event().did(Op.END))
            .count();
    String text = "... " + Text.count(earlier + hidden.size(), "event");
    text += switches == 0 || earlier > 0 ? "" : ", " + RunHistory.switches(switches);
    boolean alone =
        earlier == 0 && hidden.stream().map(line -> line.event().task).distinct().count() == 1;
    int column = alone ? Math.max(0, columns.indexOf(hidden.get(0).event().task)) : 0;
    row(" ", "", "", rails(column) + text, "");
  }

  private void row(String mark, String step, String time, String cell, String source) {
    String numbers =
        " ".repeat(stepWidth - step.length())
            + step
            + " ".repeat(1 + timeWidth - time.length())
            + time;
    out.add((mark + " " + numbers + "  " + Columns.pad(cell, width + 1) + source).stripTrailing());
  }
}
