package dev.serialize.internal.trace;

import com.google.gson.JsonObject;
import dev.serialize.internal.journal.Event;
import dev.serialize.internal.model.Ending;
import dev.serialize.internal.model.Names;
import dev.serialize.internal.model.Scheduler;
import dev.serialize.internal.model.Task;
import dev.serialize.internal.report.Spans;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/**
 * The trace-event format in its array form, which viewers accept without the closing bracket. Each
 * event takes one microsecond on the time axis: in model time most would coincide.
 */
final class ChromeFormat implements Format, Spans.Sink {
  private static final int CLOCK_TRACK = 1;

  private final TraceFile file;
  private final Names names;
  private final Spans spans;
  private final Map<Task, String> titles = new HashMap<>();
  private final Set<Spans.Span> open = new LinkedHashSet<>();
  private String separator = "[\n";
  private long now;

  ChromeFormat(TraceFile file, Names names, String options) {
    this.file = file;
    this.names = names;
    spans = new Spans(names, this);
    write(titled("process_name", CLOCK_TRACK, "serialize " + options));
  }

  @Override
  public void step(Task task, Scheduler scheduler) {
    String name = names.of(task);
    if (!name.equals(titles.put(task, name))) {
      write(titled("thread_name", track(task), name));
    }
  }

  @Override
  public void event(Event event, String words) {
    spans.follow(event);
    if (!words.isEmpty()) {
      JsonObject args = new JsonObject();
      args.addProperty("step", event.step);
      args.addProperty("operation", event.op.label());
      args.addProperty("source", event.place.toString());
      args.addProperty("model time (ns)", event.time);
      JsonObject slice = entry("X", words, track(event.task));
      slice.addProperty("cat", event.kind == Event.Phase.DID ? "operation" : "switch");
      slice.addProperty("dur", 1);
      slice.add("args", args);
      write(slice);
      now++;
    }
  }

  @Override
  public void begin(Spans.Span span) {
    open.add(span);
    write(edge("b", span));
  }

  @Override
  public void end(Spans.Span span) {
    open.remove(span);
    write(edge("e", span));
  }

  @Override
  public void end(Ending ending, Scheduler scheduler) {
    List.copyOf(open).forEach(this::end);
    String message = ending.message().isEmpty() ? "" : ": " + ending.message();
    JsonObject verdict = entry("i", ending.verdict().label() + message, track(scheduler.current()));
    verdict.addProperty("s", "g");
    write(verdict);
    file.write("\n]\n");
  }

  /** Locks need not be released in the order of taking, so spans are asynchronous events. */
  private JsonObject edge(String phase, Spans.Span span) {
    JsonObject edge =
        entry(phase, titles.getOrDefault(span.task(), "") + " " + span.label(), track(span.task()));
    edge.addProperty("cat", span.kind().name().toLowerCase(Locale.ROOT));
    edge.addProperty("id", span.id() + 1);
    return edge;
  }

  private static int track(Task task) {
    return task.id - Task.CLOCK + CLOCK_TRACK;
  }

  private JsonObject titled(String what, int track, String title) {
    JsonObject args = new JsonObject();
    args.addProperty("name", title);
    JsonObject entry = entry("M", what, track);
    entry.add("args", args);
    return entry;
  }

  private JsonObject entry(String phase, String name, int track) {
    JsonObject entry = new JsonObject();
    entry.addProperty("ph", phase);
    entry.addProperty("name", name);
    entry.addProperty("pid", 1);
    entry.addProperty("tid", track);
    entry.addProperty("ts", now);
    return entry;
  }

  private void write(JsonObject entry) {
    file.write(separator + entry);
    separator = ",\n";
  }
}
