package dev.serialize.internal.journal;

import dev.serialize.internal.model.Shadow;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongPredicate;

/** Keeps the latest events of a run. */
public final class Journal extends Observer {
  /** How many events are kept of a run that is known to fail, and of any other. */
  public static final int DETAILED_EVENTS = 250_000;

  public static final int LIGHT_EVENTS = 4_000;

  public final FrameworkThreads frameworkThreads = new FrameworkThreads();

  private final ArrayDeque<Event> events = new ArrayDeque<>();
  private final int capacity;
  private long dropped;

  /** One that costs little, for a run that will most likely pass. */
  public Journal(Inspector inspector) {
    super(inspector, false, null);
    capacity = LIGHT_EVENTS;
  }

  /**
   * One for a full report.
   *
   * @param allAccesses whether to ask for every plain access
   * @param wantsStacks the steps in which events are to have stacks
   */
  public Journal(Inspector inspector, boolean allAccesses, LongPredicate wantsStacks) {
    super(inspector, allAccesses, new Details(inspector, wantsStacks));
    capacity = DETAILED_EVENTS;
  }

  @Override
  public boolean needsEveryShadow() {
    return false;
  }

  @Override
  protected void accept(Event event) {
    frameworkThreads.note(event, inspector);
    if (events.size() == capacity) {
      mention(events.remove(), -1);
      dropped++;
    }
    mention(event, 1);
    events.add(event);
  }

  /** An object whose shadow was forgotten in between would go by two names in one report. */
  private static void mention(Event event, int change) {
    if (event.target != null) {
      event.target.mentions += change;
    }
    if (event.value instanceof Shadow shadow) {
      shadow.mentions += change;
    }
  }

  public List<Event> events() {
    return new ArrayList<>(events);
  }

  /** How many events came before those that are kept. */
  public long dropped() {
    return dropped;
  }
}
