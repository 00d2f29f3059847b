package dev.serialize.internal.html;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.google.gson.Gson;
import dev.serialize.internal.journal.Call;
import dev.serialize.internal.journal.Event;
import dev.serialize.internal.model.Diagnosis;
import dev.serialize.internal.model.FailureKind;
import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Shadow;
import dev.serialize.internal.model.Site;
import dev.serialize.internal.model.Task;
import dev.serialize.internal.report.FailureReport;
import dev.serialize.internal.report.RunHistory;
import dev.serialize.internal.report.Spans;
import dev.serialize.internal.text.Text;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/**
 * Puts a story into the page as JSON, which the page's script shows as text. No string of the
 * user's ever becomes markup.
 */
public final class HtmlReport implements Spans.Sink {
  private static final int CONTEXT_LINES = 7;
  private static final int MAX_FILES = 200;
  private static final int MAX_OUTPUT_CHARS = 100_000;
  private static final int MAX_GRAPH_THREADS = 12;

  /** Stands for a call in a row that has only the JDK's code on its stack. */
  private static final int POOL = -2;

  private static final int LEAST_ROWS = 200;
  private static final int LEAST_ROW_BYTES = 20;

  private final RunHistory history;

  /** The lines that have a row. */
  private final BitSet shown;

  private final int rowCount;

  /** Whether the present line has none, and the spans that have begun in such lines. */
  private boolean isOmitting;

  private final Set<Spans.Span> unshown = new LinkedHashSet<>();
  private final Map<String, Integer> strings = new LinkedHashMap<>();
  private final Map<String, Integer> placeNumbers = new HashMap<>();
  private final List<Site> places = new ArrayList<>();

  private final Map<Spans.Span, int[]> open = new HashMap<>();

  /** Each is: kind, thread, object, label, first row, and the row at which it is over. */
  private final List<int[]> spans = new ArrayList<>();

  /** Each is: its caller or -1, its name, the place that it is called from, whether it is own. */
  private final List<int[]> calls = new ArrayList<>();

  private final Map<Call, Integer> callNumbers = new HashMap<>();
  private int row;

  private HtmlReport(RunHistory history, BitSet shown) {
    this.history = history;
    this.shown = shown;
    rowCount = shown.cardinality();
  }

  /**
   * Makes a page, with fewer rows if it would be too large.
   *
   * @param remark says where the schedule comes from
   * @param output what the run printed
   */
  public static String of(
      RunHistory history,
      String title,
      String remark,
      String output,
      Sources sources,
      long maxBytes) {
    long rows = Math.min(history.lines.size(), maxBytes / LEAST_ROW_BYTES);
    while (true) {
      String page =
          new HtmlReport(history, choose(history, (int) rows)).page(title, remark, output, sources);
      long bytes = page.getBytes(UTF_8).length;
      if (bytes < maxBytes || rows <= LEAST_ROWS) {
        return page;
      }
      rows =
          Math.max(LEAST_ROWS, (long) (0.9 * (double) rows * (double) maxBytes / (double) bytes));
    }
  }

  /** About so many lines: half of them around what the hints speak of, and the rest at the end. */
  private static BitSet choose(RunHistory history, int rows) {
    int size = history.lines.size();
    List<Event> evidence = history.evidence();
    BitSet shown = new BitSet();
    int around = rows / 4 / Math.max(1, evidence.size());
    for (int i = 0; i < size; i++) {
      if (evidence.contains(history.lines.get(i).event())) {
        shown.set(Math.max(0, i - around), Math.min(size, i + around + 1));
      }
    }
    for (int i = size - 1, left = rows - shown.cardinality(); i >= 0 && left > 0; i--) {
      left -= shown.get(i) ? 0 : 1;
      shown.set(i);
    }
    return shown;
  }

  private String page(String title, String remark, String output, Sources sources) {
    Map<String, Object> data = new LinkedHashMap<>();
    data.put("title", Text.plain(title));
    data.put("headline", FailureReport.headline(history));
    data.put("cause", history.cause == null ? "" : history.cause.title());
    data.put(
        "hints",
        history.cause == null
            ? List.of()
            : history.cause.hints().stream().map(Text::sentence).toList());
    data.put(
        "orders",
        history.cause == null ? "" : Text.plainLines(String.join("\n", history.cause.orders())));
    data.put("size", history.size() + (remark.isEmpty() ? "" : " (" + remark + ")"));
    data.put("dropped", history.journal.dropped());
    data.put("omitted", history.lines.size() - rowCount);
    data.put(
        "output",
        Text.plainLines(output.substring(Math.max(0, output.length() - MAX_OUTPUT_CHARS))));
    data.put("threads", history.tasks.stream().map(history.names::of).toList());
    data.put("rows", rows());
    data.put("calls", calls);
    data.put("spans", spans);
    data.put("graph", graph());
    data.put(
        "probes",
        history.journal.probes().stream()
            .map(probe -> Map.of("name", Text.plain(probe.name), "samples", probe.samples()))
            .toList());
    addSources(data, sources);
    data.put("strings", strings.keySet());
    // Gson escapes every '<', so nothing in the data can end its element.
    return resource("report.html")
        .replace("/*STYLE*/", resource("report.css"))
        .replace(
            "/*SCRIPT*/",
            resource("timeline.js")
                + resource("tree.js")
                + resource("probes.js")
                + resource("report.js"))
        .replace("/*DATA*/", new Gson().toJson(data));
  }

  private static String resource(String name) {
    try (InputStream in = requireNonNull(HtmlReport.class.getResourceAsStream(name))) {
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /**
   * Each is: step, time, thread, kind, text, place, whether it is evidence, semaphore, permits,
   * call.
   */
  private List<long[]> rows() {
    List<Event> evidence = history.evidence();
    Spans tracker = new Spans(history.names, this);
    List<long[]> rows = new ArrayList<>();
    for (int i = 0; i < history.lines.size(); i++) {
      RunHistory.Line line = history.lines.get(i);
      Event event = line.event();
      row = rows.size();
      isOmitting = !shown.get(i);
      if (!isOmitting) {
        unshown.forEach(this::begin);
        unshown.clear();
      }
      tracker.follow(event);
      if (isOmitting) {
        continue;
      }
      boolean permits =
          event.target != null && event.target.synchronizer != null && event.value != null;
      rows.add(
          new long[] {
            event.step,
            number(history.narrator.clock(event.time)),
            event.task.id,
            number(kind(event)),
            number(line.text()),
            place(event.source()),
            evidence.contains(event) ? 1 : 0,
            permits ? number(history.narrator.target(event)) : -1,
            event.value instanceof Integer count && permits ? count : 0,
            event.call != null ? call(event.call) : event.hasStack && isPoolWork(event) ? POOL : -1
          });
      if (event.did(Op.START) && event.target != null && event.target.task != null) {
        spans.add(new int[] {number("starts"), event.target.task.id, -1, -1, row, row});
      }
    }
    return rows;
  }

  private static boolean isPoolWork(Event event) {
    return event.inJdk && event.op != Op.BEGIN && event.op != Op.END;
  }

  private int call(Call call) {
    Integer known = callNumbers.get(call);
    if (known != null) {
      return known;
    }
    // A stack may be a thousand frames deep, so its new calls are numbered in a loop.
    Deque<Call> unknown = new ArrayDeque<>();
    for (Call each = call; each != null && !callNumbers.containsKey(each); each = each.caller) {
      unknown.push(each);
    }
    for (Call each : unknown) {
      callNumbers.put(each, calls.size());
      calls.add(
          new int[] {
            callNumbers.getOrDefault(each.caller, -1),
            number(each.name()),
            place(each.from),
            each.own ? 1 : 0
          });
    }
    return calls.size() - 1;
  }

  private static String kind(Event event) {
    return event.did(Op.END) ? "ended" : event.kind.name().toLowerCase(Locale.ROOT);
  }

  @Override
  public void begin(Spans.Span span) {
    if (isOmitting) {
      unshown.add(span);
      return;
    }
    Shadow target = span.target();
    int[] numbers = {
      number(span.kind().name().toLowerCase(Locale.ROOT)),
      span.task().id,
      target == null || target.task != null ? -1 : number(history.names.of(target)),
      number(span.label()),
      row,
      rowCount
    };
    open.put(span, numbers);
    spans.add(numbers);
  }

  @Override
  public void end(Spans.Span span) {
    if (!unshown.remove(span)) {
      requireNonNull(open.remove(span))[5] = row;
    }
  }

  /** The wait-for graph, as triples of a thread, a lock and its holder or -1. */
  private List<List<Object>> graph() {
    List<List<Object>> edges = new ArrayList<>();
    if (history.ending.kind() == FailureKind.DEADLOCK) {
      Diagnosis diagnosis = new Diagnosis(history.tasks);
      Set<Task> seen = new HashSet<>();
      for (Task culprit : history.ending.culprits()) {
        Task task = culprit;
        while (task != null
            && Diagnosis.waitsForLock(task)
            && seen.size() < MAX_GRAPH_THREADS
            && seen.add(task)) {
          Task holder = diagnosis.holder(task);
          edges.add(
              List.of(
                  task.id,
                  history.names.of(requireNonNull(task.target)),
                  holder == null ? -1 : holder.id));
          task = holder;
        }
      }
    }
    return edges;
  }

  /** Only the lines near those that the run came to, so that a report can be passed on. */
  private void addSources(Map<String, Object> data, Sources sources) {
    Map<String, List<String>> texts = new HashMap<>();
    Map<String, Map<Integer, String>> files = new TreeMap<>();
    List<List<Object>> known = new ArrayList<>();
    for (Site site : places) {
      String file = file(site);
      int number = site.inSource().number();
      known.add(List.of(Text.plain(site.toString()), file, number));
      List<String> lines =
          texts.computeIfAbsent(
              file, unused -> texts.size() < MAX_FILES ? sources.of(site) : List.of());
      int last = number > 0 ? Math.min(lines.size(), number + CONTEXT_LINES) : 0;
      for (int line = Math.max(1, number - CONTEXT_LINES); line <= last; line++) {
        files
            .computeIfAbsent(file, unused -> new TreeMap<>())
            .put(line, Text.plainLines(Text.shorten(lines.get(line - 1), 300)));
      }
    }
    data.put("places", known);
    data.put("files", files);
  }

  private static String file(Site site) {
    return site.className.substring(0, site.className.lastIndexOf('.') + 1)
        + "/"
        + site.inSource().file();
  }

  private int place(Site site) {
    if (site.file.isEmpty()) {
      return -1;
    }
    int number =
        placeNumbers.computeIfAbsent(file(site) + ":" + site.line, unused -> places.size());
    if (number == places.size()) {
      places.add(site);
    }
    return number;
  }

  private int number(String text) {
    return strings.computeIfAbsent(text, unused -> strings.size());
  }
}
