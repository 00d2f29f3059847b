package dev.serialize.internal.model;

import dev.serialize.internal.text.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Makes a choice of each call that may meet a fault, and remembers those that did. */
public final class Faults {
  /** A search would not end if each retry could fail again. */
  private static final int MAX_IN_SEARCH = 2;

  private static final Choice.Option NONE = new Choice.Option(0, 1, "none", null);

  /** A fault that has happened. The subject is an address or a path. */
  public record Incident(Fault fault, String subject, Task task, Site site) {
    /** Returns a clause, such as {@code the connection to :8080 is reset}. */
    public String what() {
      return fault.describe(subject);
    }

    @Override
    public String toString() {
      return what() + " (\"" + task.name() + "\"" + (site.inProgram ? " at " + site : "") + ")";
    }
  }

  private final Scheduler scheduler;
  private final List<Incident> incidents = new ArrayList<>(0);

  private boolean hasCovered;
  private @Nullable String spared;

  Faults(Scheduler scheduler) {
    this.scheduler = scheduler;
  }

  public List<Incident> incidents() {
    return incidents;
  }

  /** Whether any of these names for a port or a file is among the places that may fail. */
  public boolean covers(List<String> names) {
    List<String> places = scheduler.rules.surroundings().places();
    boolean covers =
        places.isEmpty()
            || places.stream()
                .anyMatch(place -> names.stream().anyMatch(name -> Text.matches(name, place)));
    hasCovered |= covers;
    spared = spared == null ? names.get(0) : spared;
    return covers;
  }

  /** A port or a file that the run has used, if it has used none that may fail; otherwise null. */
  public @Nullable String onlySpared() {
    return hasCovered ? null : spared;
  }

  /**
   * Returns the fault that the running thread's call meets, or null. The function names its
   * subject.
   */
  public @Nullable Fault choose(Function<Fault, String> subject, Site site, List<Fault> possible) {
    List<Choice.Option> options = new ArrayList<>(List.of(NONE));
    if (scheduler.rules.mode().searches() && incidents.size() >= MAX_IN_SEARCH) {
      scheduler.gaps.add(Gap.FAULTS);
    } else {
      possible.forEach(
          fault ->
              options.add(new Choice.Option(fault.id(), 10L + fault.id(), fault.label(), null)));
    }
    Task task = scheduler.current();
    int id = scheduler.choose(new Choice(Choice.Topic.FAULT, task, options, 0)).id();
    if (id == 0) {
      return null;
    }
    Incident incident = new Incident(Fault.withId(id), subject.apply(Fault.withId(id)), task, site);
    incidents.add(incident);
    scheduler.spins.changed(task);
    scheduler.emit(task, Op.FAULT, new Shadow(incident), 0, site);
    return incident.fault;
  }
}
