package dev.serialize.internal.report;

import dev.serialize.internal.journal.Event;
import dev.serialize.internal.model.Names;
import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Shadow;
import dev.serialize.internal.model.Task;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Follows events, and says when a thread begins and ceases to hold a lock or to wait. */
public final class Spans {
  /** What a thread is doing with an object. */
  public enum State {
    HOLDS,
    BLOCKED,
    WAITS
  }

  /** A span that has begun, with what a person should read on it. */
  public record Span(int id, State kind, Task task, @Nullable Shadow target, String label) {}

  /** Is told while the event that makes the change is being followed. */
  public interface Sink {
    void begin(Span span);

    void end(Span span);
  }

  private record Hold(Task task, Shadow lock) {}

  private final Names names;
  private final Narrator narrator;
  private final Sink sink;
  private final Map<Hold, Span> holds = new HashMap<>();
  private final Map<Hold, Integer> depths = new HashMap<>();
  private final Map<Shadow, Task> owners = new HashMap<>();
  private final Map<Task, Span> waits = new LinkedHashMap<>();

  /** Threads that stand before a monitor, and so are blocked whenever another has it. */
  private final Map<Task, Shadow> entering = new LinkedHashMap<>();

  /** The lock that a thread has given up to await one of its conditions. */
  private final Map<Task, Shadow> awaiting = new HashMap<>();

  private int count;

  public Spans(Names names, Sink sink) {
    this.names = names;
    this.sink = sink;
    narrator = new Narrator(names);
  }

  public void follow(Event event) {
    Task task = event.task;
    Shadow target = event.target;
    if (event.did(Op.TIMEOUT)) {
      rouse(task);
      return;
    }
    entering.remove(task);
    endWait(task);
    if (event.kind != Event.Phase.DID) {
      stopped(event);
      return;
    }
    if (!event.inJdk && awaiting.containsKey(task)) {
      hold(task, awaiting.remove(task));
    }
    if (target != null) {
      did(event, target);
    }
  }

  private void stopped(Event event) {
    Shadow target = event.target;
    boolean monitor = event.op == Op.ENTER || event.op == Op.WAKE;
    if (monitor && target != null && event.kind != Event.Phase.WAITING) {
      enter(event.task, target);
    } else if (event.kind == Event.Phase.BLOCKED && target != null) {
      block(event.task, target);
    } else if (event.kind == Event.Phase.WAITING) {
      waits.put(event.task, begin(State.WAITS, event.task, target, narrator.tell(event)));
      if (monitor && target != null) {
        entering.put(event.task, target);
      }
    }
  }

  private void did(Event event, Shadow target) {
    Task task = event.task;
    Hold hold = new Hold(task, target);
    switch (event.op) {
      case ENTER, WAKE -> {
        owners.put(target, task);
        hold(task, target);
        rivals(target).stream()
            .filter(rival -> !waits.containsKey(rival))
            .forEach(rival -> block(rival, target));
      }
      case EXIT, WAIT -> {
        owners.remove(target);
        release(hold);
        rivals(target).stream().filter(rival -> !isDormant(rival)).forEach(this::endWait);
      }
      case LOCK -> {
        depths.merge(hold, 1, Integer::sum);
        hold(task, target);
      }
      case UNLOCK -> {
        if (depths.merge(hold, -1, Integer::sum) <= 0) {
          depths.remove(hold);
          release(hold);
        }
      }
      case CALL -> {
        if (event.callsLock("await") && holds.containsKey(hold)) {
          release(hold);
          awaiting.put(task, target);
        }
      }
      case NOTIFY -> rouse(event.other);
      case NOTIFY_ALL -> rivals(target).forEach(this::rouse);
      case UNPARK -> endWait(target.task);
      case INTERRUPT -> rouse(target.task);
      case END ->
          waits.values().stream()
              .filter(span -> span.target == target)
              .toList()
              .forEach(span -> rouse(span.task));
      default -> {}
    }
  }

  private List<Task> rivals(Shadow monitor) {
    List<Task> rivals = new ArrayList<>();
    entering.forEach(
        (task, wanted) -> {
          if (wanted == monitor) {
            rivals.add(task);
          }
        });
    return rivals;
  }

  private boolean isDormant(Task task) {
    Span span = waits.get(task);
    return span != null && span.kind == State.WAITS;
  }

  private void rouse(@Nullable Task task) {
    if (task != null && isDormant(task)) {
      endWait(task);
      Shadow monitor = entering.get(task);
      if (monitor != null) {
        enter(task, monitor);
      }
    }
  }

  private void enter(Task task, Shadow monitor) {
    entering.put(task, monitor);
    if (owners.containsKey(monitor)) {
      block(task, monitor);
    }
  }

  private void block(Task task, Shadow lock) {
    waits.put(task, begin(State.BLOCKED, task, lock, "waits to lock " + names.of(lock)));
  }

  private void hold(Task task, Shadow lock) {
    holds.computeIfAbsent(
        new Hold(task, lock), unused -> begin(State.HOLDS, task, lock, "holds " + names.of(lock)));
  }

  private void release(Hold hold) {
    Span span = holds.remove(hold);
    if (span != null) {
      sink.end(span);
    }
  }

  private void endWait(@Nullable Task task) {
    Span span = waits.remove(task);
    if (span != null) {
      sink.end(span);
    }
  }

  private Span begin(State kind, Task task, @Nullable Shadow target, String label) {
    Span span = new Span(count++, kind, task, target, label);
    sink.begin(span);
    return span;
  }
}
