package dev.serialize.internal.report;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.journal.Event;
import dev.serialize.internal.journal.Inspector;
import dev.serialize.internal.journal.Observer;
import dev.serialize.internal.model.Diagnosis;
import dev.serialize.internal.model.Names;
import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Shadow;
import dev.serialize.internal.model.Site;
import dev.serialize.internal.model.Synchronizer;
import dev.serialize.internal.model.Task;
import dev.serialize.internal.text.Text;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;

/** The state of a run's threads, locks and semaphores while the run stands at a switch point. */
public final class LiveState extends Observer {
  private final Names names = new Names();
  private final Narrator narrator = new Narrator(names);
  private final BiConsumer<Event, String> audience;

  /** Where each thread that is not running has stopped. */
  private final Map<Task, Event> stops = new HashMap<>();

  private final Set<Shadow> synchronizers = new LinkedHashSet<>();

  /** The audience gets each event with its words, which may be none. */
  public LiveState(Inspector inspector, BiConsumer<Event, String> audience) {
    super(inspector, true);
    this.audience = audience;
  }

  public Names names() {
    return names;
  }

  @Override
  protected void accept(Event event) {
    if (event.kind != Event.Phase.DID) {
      stops.put(event.task, event);
    }
    if (event.target != null && event.target.synchronizer != null) {
      synchronizers.add(event.target);
    }
    audience.accept(event, narrator.tell(event));
  }

  /** Must be called on the thread that has come to a switch point, before the state is read. */
  public void arrive(Task task) {
    settle();
    if (task.id != Task.CLOCK && !task.hasEnded() && steps() > 0) {
      stops.put(task, pending(task));
    }
  }

  public Site place(Task task) {
    Event stop = stops.get(task);
    return stop == null || task.hasEnded() ? Site.NONE : stop.place;
  }

  /** What an enabled thread does next. */
  public String next(Task task) {
    Event stop = stops.get(task);
    return task.op == Op.SHUTDOWN
        ? "shuts the JVM down"
        : stop == null ? "begins" : narrator.intent(stop);
  }

  /** A thread's state, line and what it awaits. */
  public String describe(Task task) {
    if (task.hasEnded()) {
      return "TERMINATED";
    }
    String doing =
        task.isEnabled()
            ? "next: " + next(task)
            : Text.plain(new Diagnosis(scheduler.threads.all()).describe(task, names::of));
    return task.state() + Narrator.at(place(task)) + ", " + doing;
  }

  /** By name: each monitor that is held or waited for, and each JDK synchronizer that was used. */
  public Map<String, String> locks() {
    List<Task> alive = scheduler.threads.all().stream().filter(task -> !task.hasEnded()).toList();
    Set<Shadow> monitors = new LinkedHashSet<>();
    Map<Shadow, List<Task>> holders = new HashMap<>();
    Map<Shadow, List<Task>> waiters = new HashMap<>();
    for (Task task : scheduler.threads.all()) {
      for (Shadow lock : task.locks) {
        holders.computeIfAbsent(lock, unused -> new ArrayList<>()).add(task);
        if (lock.owner() == task) {
          monitors.add(lock);
        }
      }
    }
    for (Task task : alive) {
      boolean monitor = task.op == Op.ENTER || task.op == Op.WAKE;
      if (task.target != null && (monitor || task.op == Op.PARK)) {
        waiters.computeIfAbsent(task.target, unused -> new ArrayList<>()).add(task);
        if (monitor) {
          monitors.add(task.target);
        }
      }
    }
    Map<String, String> states = new TreeMap<>();
    for (Shadow lock : synchronizers) {
      states.put(
          names.of(lock),
          synchronizer(
              lock, holders.getOrDefault(lock, List.of()), waiters.getOrDefault(lock, List.of())));
    }
    for (Shadow monitor : monitors) {
      Task owner = monitor.owner();
      states.put(
          names.of(monitor) + (monitor.synchronizer == null ? "" : " (its monitor)"),
          lock(
              owner == null ? "free" : "owner " + names.quoted(owner),
              waiters.getOrDefault(monitor, List.of()).stream()
                  .filter(task -> task.op != Op.PARK)
                  .toList()));
    }
    return states;
  }

  private String synchronizer(Shadow shadow, List<Task> holders, List<Task> waiters) {
    Synchronizer synchronizer = requireNonNull(shadow.synchronizer);
    String type = synchronizer.typeName();
    List<Task> parked = waiters.stream().filter(task -> task.op == Op.PARK).toList();
    if (type.endsWith("Lock")) {
      List<Task> owners =
          holders.stream().filter(task -> FailureReport.isHeld(task, shadow)).distinct().toList();
      return lock(owners.isEmpty() ? "free" : "owner " + list(owners), parked);
    }
    String state =
        type.equals("Semaphore")
            ? "permits " + synchronizer.level() + "; "
            : type.equals("CountDownLatch")
                ? synchronizer.level() == 1 ? "open; " : "closed; "
                : "";
    return state + "waiters: " + list(parked);
  }

  private String lock(String owner, List<Task> waiters) {
    Map<Boolean, List<Task>> sets =
        waiters.stream()
            .collect(
                Collectors.partitioningBy(
                    task -> !task.isDormant() || Diagnosis.waitsForLock(task)));
    return owner
        + "; entry set: "
        + list(requireNonNull(sets.get(true)))
        + "; wait set: "
        + list(requireNonNull(sets.get(false)));
  }

  private String list(List<Task> tasks) {
    return tasks.isEmpty()
        ? "none"
        : tasks.stream().map(names::quoted).collect(Collectors.joining(", "));
  }
}
