package dev.serialize.internal.runtime;

import dev.serialize.internal.bridge.InitHooks;
import dev.serialize.internal.model.Listener;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Decides for each class initializer whether it is restored from a {@link Snapshot}, watched for
 * one, or just run. The run is the same in each case.
 */
final class Snapshots {
  /** A subject that has fewer runs would gain nothing. */
  private static final int FIRST_RUN = 3;

  /** An initializer that has not done the same twice in a row by then is given up. */
  private static final int MAX_TRIES = 5;

  /** What is known of one class that an initializer may begin with. */
  private static final class Entry {
    @Nullable Snapshot latest;
    boolean isSettled;
    int tries;
  }

  /** The loader of the runs that they are for. */
  final ClassLoader loader;

  /** The one that is being taken, or null. */
  @Nullable Snapshot taking;

  private final Map<Initializer, Entry> entries = new HashMap<>();
  private int runs;

  Snapshots(ClassLoader loader) {
    this.loader = loader;
  }

  void runBegins() {
    runs++;
    taking = null;
  }

  /**
   * A listener would miss the events of a restored initializer, and another thread its switch
   * points.
   */
  private boolean applies(Run run) {
    return runs >= FIRST_RUN
        && taking == null
        && run.scheduler.threads.all().size() == 1
        && (run.listeners.isEmpty() || run.listeners.stream().noneMatch(Listener::seesLoneThread))
        && !run.scheduler.watches.isUsed()
        && !run.scheduler.processes.isUsed()
        && !run.scheduler.clock.hasTimers();
  }

  /** The snapshot that stands for the initializer at this point of the run, or null. */
  @Nullable Snapshot find(Run run, Initializer first) {
    Entry entry = applies(run) ? entries.get(first) : null;
    Snapshot snapshot = entry != null && entry.isSettled ? entry.latest : null;
    if (snapshot == null || !snapshot.start.equals(Snapshot.Position.of(run))) {
      return null;
    }
    for (Initializer member : snapshot.members) {
      if (member != first
          && member.generation == first.generation
          && member.state != Initializer.State.NEW) {
        return null;
      }
    }
    for (Initializer parent : snapshot.parents) {
      if (parent.generation != first.generation || parent.state != Initializer.State.DONE) {
        return null;
      }
    }
    return snapshot;
  }

  /** Runs the initializer, and takes a snapshot if that is still to be tried. */
  void watch(Run run, Initializer first, Runnable initialization) {
    Entry entry = applies(run) ? entries.computeIfAbsent(first, unused -> new Entry()) : null;
    if (entry == null || entry.isSettled || entry.tries >= MAX_TRIES) {
      initialization.run();
      return;
    }
    Snapshot snapshot = new Snapshot(run, first);
    Snapshot earlier = entry.latest;
    int tries = entry.tries + 1;
    entry.latest = null;
    entry.tries = MAX_TRIES;
    // So each use of a class comes to the agent, which notes those from before.
    InitHooks.ready = new boolean[0];
    InitHooks.impure = false;
    taking = snapshot;
    try {
      initialization.run();
    } finally {
      taking = null;
    }
    if (snapshot.take(run)) {
      entry.isSettled = earlier != null && snapshot.settleAgainst(earlier);
      entry.tries = tries;
      entry.latest = entry.isSettled || tries < MAX_TRIES ? snapshot : null;
    }
  }
}
