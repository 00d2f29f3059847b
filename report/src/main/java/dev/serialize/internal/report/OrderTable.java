package dev.serialize.internal.report;

import dev.serialize.internal.journal.Call;
import dev.serialize.internal.journal.Event;
import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Shadow;
import dev.serialize.internal.model.Site;
import dev.serialize.internal.model.Suspension;
import dev.serialize.internal.text.Columns;
import dev.serialize.internal.text.Text;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;

/** Sets the order that fails beside the order that passes. */
final class OrderTable {
  private static final int WIDTH = (Columns.WIDTH - 5) / 2;
  private static final int MAX_CALLS = 3;

  private final DecidingOrder order;
  private final List<Long> threads = new ArrayList<>();
  private final List<String> out = new ArrayList<>();

  private OrderTable(DecidingOrder order) {
    this.order = order;
  }

  static List<String> of(DecidingOrder order) {
    OrderTable table = new OrderTable(order);
    table.head();
    table.body();
    return table.out;
  }

  private void head() {
    String late = letter(order.late) + "'s " + noun(order.late) + Narrator.at(order.late.source());
    String rival =
        letter(order.rival) + "'s " + noun(order.rival) + Narrator.at(order.rival.source());
    wrap("Order: if " + late + " comes before " + rival + ", it passes.");
    legend(order.passing, order.late);
    legend(order.failing, order.rival);
    Event third = order.intruder;
    if (third != null && !threads.contains(third.task.lineage)) {
      legend(order.failing, third);
    }
    out.add("");
  }

  private void legend(RunHistory history, Event event) {
    StringBuilder text =
        new StringBuilder("       " + letter(event) + " is " + history.name(event));
    Set<String> named = new HashSet<>();
    Site from = Site.NONE;
    // Beyond the innermost calls, the way in from the class that has the suspect method matters.
    Call suspect = order.method();
    String home = suspect == null ? "" : suspect.outerClass();
    for (Call call = event.call; call != null; call = call.caller) {
      boolean isGlue = call.method.startsWith("access$") || call.method.startsWith("lambda$");
      boolean isWanted = named.size() < MAX_CALLS || call.outerClass().equals(home);
      if ((named.isEmpty() || !isGlue) && isWanted && named.add(call.name())) {
        text.append(
                named.size() == 1 ? ", in " : named.size() > MAX_CALLS ? ", from " : ", called by ")
            .append(call.name())
            .append(Narrator.at(from));
        home = call.outerClass().equals(home) ? "" : home;
      }
      from = call.from;
    }
    wrap(text + ".");
  }

  private void wrap(String line) {
    out.addAll(Columns.wrap(line, Columns.WIDTH, "         "));
  }

  private void body() {
    List<Event> fails = order.evidence();
    Event late = order.inFailing(order.late);
    boolean isSplit = order.isSplit();
    List<String> left = new ArrayList<>();
    for (Event event : fails) {
      cell(
          left,
          event,
          isSplit && event == late
              ? "begins its " + noun(event) + Narrator.at(event.source())
              : order.failing.deed(event));
    }
    if (order.late.op == Op.RESUME) {
      cell(left, order.late, "has not yet completed its task");
    } else if (late == null || isSplit) {
      cell(
          left,
          order.late,
          (isSplit ? "finishes its " : "does not get to its ") + noun(order.late));
    }
    List<Event> passes =
        Stream.concat(
                Stream.of(order.opening, order.late),
                fails.stream().map(event -> order.passing.like(event, order.failing)))
            .filter(Objects::nonNull)
            .distinct()
            .sorted(
                Comparator.<Event>comparingLong(event -> event.step)
                    .thenComparingInt(order.passing.events::indexOf))
            .toList();
    List<String> right = new ArrayList<>();
    passes.forEach(event -> cell(right, event, order.passing.deed(event)));
    row("fails", "passes");
    for (int i = 0; i < Math.max(left.size(), right.size()); i++) {
      row(i < left.size() ? left.get(i) : "", i < right.size() ? right.get(i) : "");
    }
  }

  private void cell(List<String> column, Event event, String words) {
    column.addAll(Columns.wrap(letter(event) + " " + words, WIDTH, "    "));
  }

  private void row(String left, String right) {
    out.add(("  " + Columns.pad(left, WIDTH) + " | " + right).stripTrailing());
  }

  private String letter(Event event) {
    if (!threads.contains(event.task.lineage)) {
      threads.add(event.task.lineage);
    }
    return String.valueOf((char) ('A' + threads.indexOf(event.task.lineage)));
  }

  /** Returns "write", "put()" and the like. */
  static String noun(Event event) {
    if (event.entry != Site.NONE) {
      return Text.plain(Suspension.callee(event.entry));
    }
    String call =
        event.place.subject.isEmpty() || event.place.subject.startsWith("<")
            ? "call"
            : Text.plain(event.place.subject) + "()";
    boolean isCall =
        event.detail == Shadow.WHOLE || !event.place.isField() && !event.place.subject.isEmpty();
    return switch (event.op) {
      case READ, VOLATILE_READ -> isCall ? call : "read";
      case WRITE, VOLATILE_WRITE -> isCall ? call : "write";
      case FINAL_WRITE -> "write";
      case ENTER, LOCK -> "lock";
      case EXIT, UNLOCK -> "unlock";
      case WAKE, PARK, SLEEP -> "wake-up";
      case TIMEOUT -> "timeout";
      case BEGIN -> "first step";
      case END -> "end";
      case RESUME -> "completion of its task";
      default -> event.place.subject.isEmpty() ? "step" : call;
    };
  }
}
