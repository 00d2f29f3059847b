package dev.serialize.internal.simulation;

import dev.serialize.internal.model.Scheduler;
import dev.serialize.internal.model.Watches;
import dev.serialize.internal.options.Durations;
import dev.serialize.internal.text.Text;
import dev.serialize.internal.watch.Violations;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/** A state machine over events, with deadlines. Each key has a machine of its own. */
public final class ProtocolWatch implements Watches.Watch {
  /** How many events before an offending one are shown. */
  private static final int HISTORY = 8;

  private record Occurrence(String event, long time, String thread) {}

  private final class Machine {
    final String key;
    final Deque<Occurrence> history = new ArrayDeque<>();
    String state = initial;
    long since;

    Machine(String key, long since) {
      this.key = key;
      this.since = since;
    }
  }

  private final Scheduler scheduler;
  private final String title;
  private final String initial;

  /** By state and then by event: the next state. */
  private final Map<String, Map<String, String>> transitions = new HashMap<>();

  private final Set<String> events = new HashSet<>();
  private final Map<String, Long> deadlines = new HashMap<>();
  private final Map<String, Machine> machines = new LinkedHashMap<>();
  private boolean keyed;
  private boolean sawEvent;

  public ProtocolWatch(Scheduler scheduler, String name, String initial) {
    this.scheduler = scheduler;
    title = "protocol " + Text.quote(name);
    this.initial = initial;
    machines.put("", new Machine("", scheduler.clock.now()));
  }

  /** From now on a machine comes to be with the first event of its key. */
  public void useKeys() {
    keyed = true;
    machines.clear();
  }

  public boolean usesKeys() {
    return keyed;
  }

  public void allow(String from, String event, String to) {
    String other = transitions.computeIfAbsent(from, unused -> new TreeMap<>()).put(event, to);
    if (other != null && !other.equals(to)) {
      throw new IllegalArgumentException(
          title + " already goes from " + from + " to " + other + " on " + event);
    }
    events.add(event);
  }

  public void limit(String state, long nanos) {
    deadlines.put(state, nanos);
  }

  /** Whether any transition is on this event. */
  public boolean knows(String event) {
    return events.contains(event);
  }

  /** Takes an event by the running task. Stops the run if it is not allowed. */
  public void occur(String key, String event) {
    long now = scheduler.clock.now();
    sawEvent = true;
    Machine machine = machines.computeIfAbsent(key, unused -> new Machine(key, now));
    Map<String, String> allowed = transitions.getOrDefault(machine.state, Map.of());
    String next = allowed.get(event);
    String thread = scheduler.current().name();
    if (next == null) {
      String choices = allowed.isEmpty() ? "none" : "only " + String.join(", ", allowed.keySet());
      fail(
          machine,
          "got "
              + event
              + " from "
              + Text.quote(thread)
              + " in state "
              + Text.quote(machine.state)
              + ", which allows "
              + choices
              + ",",
          now);
      return;
    }
    if (machine.history.size() == HISTORY) {
      machine.history.remove();
    }
    machine.history.add(new Occurrence(event, now, thread));
    if (!next.equals(machine.state)) {
      machine.state = next;
      machine.since = now;
    }
  }

  @Override
  public void observe(long now, long next) {
    for (Machine machine : deadlines.isEmpty() ? List.<Machine>of() : machines.values()) {
      Long limit = deadlines.get(machine.state);
      if (limit != null && machine.since + limit + 1 < next) {
        fail(
            machine,
            "has been in state "
                + Text.quote(machine.state)
                + " for longer than "
                + Durations.format(limit),
            machine.since + limit);
      }
    }
  }

  @Override
  public String doubt() {
    for (String state : new TreeSet<>(deadlines.keySet())) {
      if (!state.equals(initial)
          && transitions.values().stream().noneMatch(targets -> targets.containsValue(state))) {
        return title
            + " has a deadline for state "
            + Text.quote(state)
            + ", to which no transition leads";
      }
    }
    return sawEvent
        ? ""
        : title
            + " saw none of its events in a run; they are "
            + Text.plain(String.join(", ", new TreeSet<>(events)));
  }

  private void fail(Machine machine, String how, long time) {
    StringBuilder before =
        new StringBuilder(
            machine.history.isEmpty() ? "; no event came before" : "; the events before were:");
    for (Occurrence past : machine.history) {
      before
          .append("\n  ")
          .append(Text.plain(past.event))
          .append(" from ")
          .append(Text.quote(past.thread))
          .append(" at ")
          .append(Violations.time(past.time));
    }
    scheduler.stop(
        Violations.of(
            scheduler,
            title,
            (keyed ? "for " + machine.key + " " : "") + how,
            time,
            before.toString()));
  }
}
