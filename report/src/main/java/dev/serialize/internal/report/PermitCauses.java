package dev.serialize.internal.report;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.journal.Event;
import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Shadow;
import dev.serialize.internal.model.Task;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Who has the permits that a thread waits for, where a semaphore is used as a lock or a pool. */
final class PermitCauses {
  private static final int MAX_HINTS = 4;

  private PermitCauses() {}

  /** Returns null unless it explains a wait, and no other kind of wait could be behind it. */
  static @Nullable Cause find(RunHistory history) {
    List<Task> stuck = history.ending.culprits();
    if (history.journal.dropped() > 0 || stuck.stream().anyMatch(PermitCauses::awaitsCondition)) {
      return null;
    }
    List<Event> kept = new ArrayList<>();
    List<Event> lost = new ArrayList<>();
    boolean awaitsSignal = false;
    for (Shadow semaphore :
        stuck.stream()
            .filter(PermitCauses::awaitsPermit)
            .map(task -> requireNonNull(task.target))
            .distinct()
            .limit(MAX_HINTS)
            .toList()) {
      List<Event> takings = takings(history, semaphore);
      awaitsSignal |= takings.isEmpty();
      takings.forEach(taking -> (isGone(taking.task) ? lost : kept).add(taking));
    }
    if (awaitsSignal) {
      // The thread that waits for it may be the one that was to release the others' permits.
      lost.clear();
      kept.removeIf(taking -> taking.task.target == taking.target);
    }
    List<Event> evidence = (lost.isEmpty() ? kept : lost).stream().limit(MAX_HINTS).toList();
    if (evidence.isEmpty()) {
      return null;
    }
    List<String> hints = new ArrayList<>();
    evidence.forEach(taking -> hints.add(tell(history, taking)));
    boolean isLeak =
        !lost.isEmpty() || kept.stream().allMatch(taking -> taking.task.target == taking.target);
    if (!lost.isEmpty()) {
      hints.add("Each permit that is taken must be released, on every path.");
    }
    return new Cause(
        isLeak ? "a permit is never released" : "a permit is held while waiting",
        "FF-T4",
        hints,
        evidence);
  }

  private static String tell(RunHistory history, Event taking) {
    Task task = taking.task;
    return history.name(taking)
        + " took a permit of "
        + history.narrator.target(taking)
        + Narrator.at(taking.place)
        + (isGone(task)
            ? ", and ended without releasing it."
            : task.target == null || !awaitsPermit(task)
                ? ", and keeps it while it waits."
                : ", and keeps it while it waits for "
                    + (task.target == taking.target ? "another" : history.names.of(task.target))
                    + ".");
  }

  /**
   * For each thread that has permits, the call since which it has had some. Empty if a thread has
   * released more than it took: then the semaphore carries signals, and nobody owes it anything.
   */
  private static List<Event> takings(RunHistory history, Shadow semaphore) {
    Map<Task, Long> owed = new HashMap<>();
    Map<Task, Event> since = new LinkedHashMap<>();
    Long permits = null;
    for (Event event : history.events) {
      if (event.kind != Event.Phase.DID
          || event.target != semaphore
          || event.op != Op.CALL && event.op != Op.PARK
          || !(event.value instanceof Number left)) {
        continue;
      }
      long taken = permits == null ? takenAtFirst(history, event) : permits - left.longValue();
      permits = left.longValue();
      long total = owed.merge(event.task, taken, Long::sum);
      if (total < 0) {
        return List.of();
      } else if (total == 0) {
        since.remove(event.task);
      } else {
        since.putIfAbsent(event.task, event);
      }
    }
    return List.copyOf(since.values());
  }

  /** Nothing tells how many permits there were before the first call. Negative if in doubt. */
  private static long takenAtFirst(RunHistory history, Event call) {
    boolean hasWaited =
        history.events.stream()
            .dropWhile(event -> event != call)
            .skip(1)
            .filter(event -> event.task == call.task)
            .limit(1)
            .anyMatch(event -> event.kind == Event.Phase.WAITING && event.op == Op.PARK);
    boolean succeeds =
        call.place.subject.startsWith("acquire")
            || call.place.subject.equals("tryAcquire") && Boolean.TRUE.equals(call.result);
    return hasWaited || !succeeds
        ? -1
        : !call.arguments.isEmpty() && call.arguments.get(0) instanceof Integer count ? count : 1;
  }

  private static boolean isGone(Task task) {
    return task.hasEnded() || SignalCauses.isIdleWorker(task);
  }

  private static boolean awaitsPermit(Task task) {
    return task.target != null
        && task.target.synchronizer != null
        && task.target.typeName().equals("Semaphore");
  }

  /** Such a thread may be the one that was to release the permit. */
  private static boolean awaitsCondition(Task task) {
    return !isGone(task)
        && (task.op == Op.WAKE
            || task.target != null && task.target.typeName().matches(".*(Lock|Queue|Deque)"));
  }
}
