package dev.serialize.internal.report;

import dev.serialize.internal.journal.Event;
import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Shadow;
import dev.serialize.internal.model.Site;
import dev.serialize.internal.model.Task;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Chooses the lines of a story that a terminal has room for. */
final class Excerpt {
  /** A story of up to so many lines is shown whole. */
  private static final int SHORT = 24;

  /** One that is longer than this even when folded is cut down to its end and its essentials. */
  private static final int MAX_LINES = 50;

  /** Of one thread's uninterrupted turn, so many lines at its start and at its end. */
  private static final int HEAD = 2;

  private static final int TAIL = 5;
  private static final int MAX_CULPRITS = 8;

  private record Location(@Nullable Shadow target, long detail) {}

  private Excerpt() {}

  /** Returns the indexes of the chosen lines. */
  static BitSet of(RunHistory history) {
    List<RunHistory.Line> lines = history.lines;
    BitSet shown = new BitSet();
    boolean isDecided =
        !history.evidence().isEmpty() && (history.cause == null || history.cause.isTried());
    if (lines.size() <= (isDecided ? SHORT / 2 : SHORT)) {
      shown.set(0, lines.size());
      return shown;
    } else if (isDecided) {
      addDecidingSteps(history, shown);
      return fillSingles(shown, lines.size());
    }
    List<Integer> eventful = eventful(lines);
    for (int from = 0, to = 0; from < eventful.size(); from = to) {
      Task task = lines.get(eventful.get(from)).event().task;
      while (to < eventful.size() && lines.get(eventful.get(to)).event().task == task) {
        to++;
      }
      for (int i = from; i < to; i++) {
        shown.set(eventful.get(i), eventful.size() <= SHORT || i < from + HEAD || i >= to - TAIL);
      }
    }
    int kept = shown.cardinality() > MAX_LINES ? SHORT : MAX_LINES;
    for (int extra = shown.cardinality() - kept, i = 0; extra > 0; extra--) {
      i = shown.nextSetBit(i);
      shown.clear(i);
    }
    addEssentials(history, shown);
    return fillSingles(shown, lines.size());
  }

  /** The evidence, the tasks that it is part of, why its threads stopped, and how the run ended. */
  private static void addDecidingSteps(RunHistory history, BitSet shown) {
    List<Event> evidence = history.evidence();
    Map<Task, Integer> jobs = new HashMap<>();
    Set<Task> toStop = new HashSet<>();
    Map<Task, Integer> lastLines = new HashMap<>();
    int left = evidence.size();
    for (int i = 0; i < history.lines.size(); i++) {
      Event event = history.lines.get(i).event();
      lastLines.put(event.task, i);
      if (evidence.contains(event)) {
        shown.set(i);
        shown.set(event.job.isEmpty() ? i : jobs.getOrDefault(event.task, i));
        toStop.add(event.task);
        left--;
      } else if (event.did(Op.BEGIN)) {
        jobs.put(event.task, i);
      } else if (event.kind != Event.Phase.DID && toStop.remove(event.task) && left > 0) {
        shown.set(i, event.kind == Event.Phase.PREEMPTED || shown.get(i - 1));
      }
    }
    history.ending.culprits().stream()
        .limit(MAX_CULPRITS)
        .map(lastLines::get)
        .filter(Objects::nonNull)
        .forEach(shown::set);
  }

  /** A line that says that one line is left out would save nothing. */
  private static BitSet fillSingles(BitSet shown, int lines) {
    for (int i = 1; i + 1 < lines; i++) {
      if (shown.get(i - 1) && shown.get(i + 1)) {
        shown.set(i);
      }
    }
    shown.set(0, shown.get(0) || shown.get(1));
    return shown;
  }

  /** All but the accesses to what no two threads compete for. */
  private static List<Integer> eventful(List<RunHistory.Line> lines) {
    Map<Location, Task> users = new HashMap<>();
    Set<Location> shared = new HashSet<>();
    Set<Location> written = new HashSet<>();
    for (RunHistory.Line line : lines) {
      Event event = line.event();
      if (event.isAccess()) {
        Location location = new Location(event.target, event.detail);
        if (users.computeIfAbsent(location, unused -> event.task) != event.task) {
          shared.add(location);
        }
        if (event.writes()) {
          written.add(location);
        }
      }
    }
    shared.retainAll(written);
    return IntStream.range(0, lines.size())
        .filter(
            i -> {
              Event event = lines.get(i).event();
              return event.place.inCoroutines
                  ? isNewCall(event, i == 0 ? null : lines.get(i - 1).event())
                  : !event.isAccess() || shared.contains(new Location(event.target, event.detail));
            })
        .boxed()
        .toList();
  }

  /** Of the steps in Kotlin's library of coroutines, the first stands for the program's call. */
  private static boolean isNewCall(Event event, @Nullable Event before) {
    return event.kind == Event.Phase.DID
        ? !event.isDispatching() && (before == null || before.entry != event.entry)
        : event.entry != Site.NONE || event.kind == Event.Phase.PREEMPTED;
  }

  /** What the hints speak of, the last lines of the threads concerned, and the last preemptions. */
  private static void addEssentials(RunHistory history, BitSet shown) {
    List<Event> evidence = history.evidence();
    Map<Task, Integer> wanted = new HashMap<>();
    history.ending.culprits().stream().limit(MAX_CULPRITS).forEach(task -> wanted.put(task, 2));
    int preemptions = 3;
    for (int i = history.lines.size() - 1; i >= 0; i--) {
      Event event = history.lines.get(i).event();
      boolean last = wanted.merge(event.task, -1, Integer::sum) >= 0;
      if (event.kind == Event.Phase.PREEMPTED && preemptions-- > 0 || last) {
        shown.set(i);
      }
      if (evidence.contains(event)) {
        shown.set(Math.max(0, i - 1), Math.min(history.lines.size(), i + 2));
      }
    }
  }
}
