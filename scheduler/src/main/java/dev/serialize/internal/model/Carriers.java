package dev.serialize.internal.model;

import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.Set;

/**
 * The platform threads that carry virtual ones. A virtual thread that blocks where the JDK pins it
 * keeps its carrier. Once all are kept, no other virtual thread can begin, or go on after a wait.
 * Whether the JVM has so few carriers is a choice.
 */
public final class Carriers {
  /**
   * How the JDK in use treats virtual threads. All pin one that blocks inside a class initializer.
   *
   * @param inMonitors whether it pins one that holds a monitor or waits to enter one
   * @param atInitializers whether it pins one that waits for another thread's initializer
   */
  public record Pinning(int carriers, boolean inMonitors, boolean atInitializers) {}

  private final Scheduler scheduler;

  /** The virtual threads that stand at a switch point at which they would be pinned. */
  private final Set<Task> pinnable = new LinkedHashSet<>(0);

  private Pinning pinning = new Pinning(Integer.MAX_VALUE, false, false);
  private int threads;
  private long tickets;
  private boolean isDecided;
  private boolean isScarce;
  private boolean anyStarves;

  Carriers(Scheduler scheduler) {
    this.scheduler = scheduler;
  }

  /** The task is a virtual thread that has just been started. */
  public void started(Task task, Pinning how) {
    pinning = how;
    threads++;
    task.isVirtual = true;
    task.ticket = ++tickets;
  }

  /** The virtual thread has come to a switch point. */
  void stops(Task task) {
    if (wouldPin(task) && (isScarce || !isDecided)) {
      pinnable.add(task);
    } else if (task.op == Op.YIELD || !task.isEnabled()) {
      task.isMounted = false;
      task.ticket = ++tickets;
    }
  }

  /** The virtual thread can go on. Unless it has kept its carrier, it lines up for one. */
  void roused(Task task) {
    task.ticket = task.isMounted ? task.ticket : ++tickets;
  }

  /** The virtual thread takes a step. */
  void mounted(Task task) {
    task.isMounted = true;
    pinnable.remove(task);
  }

  private boolean wouldPin(Task task) {
    // For Object.wait the JDK adds a carrier.
    if (task.op == Op.WAKE) {
      return false;
    }
    boolean inMonitor = task.op == Op.ENTER;
    for (Shadow lock : task.locks) {
      inMonitor |= lock.owner == task;
    }
    return task.atomic > 0
        || inMonitor && pinning.inMonitors
        || task.op == Op.INIT && pinning.atInitializers;
  }

  boolean mayRunOut() {
    return anyStarves || threads > pinning.carriers && !pinnable.isEmpty();
  }

  /** Comes before each pick, and keeps the threads that have no carrier from it. */
  void review(Task last) {
    int pinned = 0;
    long latest = 0;
    for (Iterator<Task> tasks = pinnable.iterator();
        tasks.hasNext() && pinned < pinning.carriers; ) {
      Task task = tasks.next();
      if (!task.isEnabled()) {
        scheduler.gaps.add(Gap.CARRIERS);
        pinned++;
        latest = Math.max(latest, task.ticket);
      }
    }
    if (pinned == pinning.carriers && !isDecided) {
      isDecided = true;
      isScarce =
          scheduler.choose(Choice.whether(Choice.Topic.CARRIERS, last, true)) == Choice.Option.YES;
    }
    if (pinned == pinning.carriers && isScarce) {
      starveAfter(latest);
    } else if (anyStarves) {
      anyStarves = false;
      for (Task task : scheduler.threads.all()) {
        if (task.isStarved) {
          task.isStarved = false;
          scheduler.candidates.add(task);
        }
      }
    }
  }

  /** A thread that lined up before one of the pinned ones would have had a carrier first. */
  private void starveAfter(long ticket) {
    Candidates candidates = scheduler.candidates;
    for (int i = candidates.size() - 1; i >= 0; i--) {
      Task task = candidates.get(i);
      // Whether a thread that wants a monitor is a candidate is for Monitors alone to say.
      if (task.isVirtual
          && !task.isMounted
          && task.ticket > ticket
          && task.op != Op.ENTER
          && task.op != Op.WAKE) {
        task.isStarved = true;
        anyStarves = true;
        candidates.remove(task);
      }
    }
  }
}
