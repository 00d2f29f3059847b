package dev.serialize.internal.monitor;

import dev.serialize.internal.model.Diagnosis;
import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Shadow;
import dev.serialize.internal.model.Synchronizer;
import dev.serialize.internal.model.Task;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A thread in the monitor: one that the explorer has introduced, or one of the monitor's own. */
final class Caller {
  /** Where a thread is between two transitions. */
  enum Place {
    WAITING("waiting"),
    /** Woken, and so in the entry queue. */
    WOKEN("entering"),
    /** Held back in the middle of its call, before a lock or another shared object. */
    PAUSED("entering"),
    BLOCKED("blocked"),
    /** Between two calls of a protocol. */
    RESTING("after"),
    ENDED("lock left held by");

    final String label;

    Place(String label) {
      this.label = label;
    }
  }

  final boolean introduced;

  /** The operations of its protocol that it has completed. */
  final List<String> done = new ArrayList<>();

  @SuppressWarnings("NullAway.Init") // Set as soon as the thread is started.
  Task task;

  String operation;
  boolean resting;

  /** Whether its latest turn ended in a wait. */
  boolean waits;

  /** Whether a notify has woken it ahead of an older waiter of its kind, since its latest turn. */
  boolean outOfTurn;

  /** The semaphores from which its present call has taken a permit that it has not given back. */
  final List<Shadow> permits = new ArrayList<>(0);

  // Of its latest call.
  int turns;
  boolean interrupted;
  boolean finished;
  @Nullable Object result;
  @Nullable Throwable thrown;

  Caller(String operation, boolean introduced) {
    this.operation = operation;
    this.introduced = introduced;
  }

  Place place() {
    if (task.hasEnded()) {
      return Place.ENDED;
    }
    if (resting) {
      return Place.RESTING;
    }
    if (!waits) {
      return task.isEnabled() ? Place.PAUSED : Place.BLOCKED;
    }
    boolean woken = task.op != Op.SPIN && (task.isEnabled() || Diagnosis.waitsForLock(task));
    return woken ? Place.WOKEN : Place.WAITING;
  }

  /** Whether it has something to do in a call that it has begun. */
  boolean canGoOn() {
    return !resting && task.isEnabled() && task.op != Op.SPIN;
  }

  /** Equal for threads that the abstract state does not tell apart. */
  String kind() {
    return place()
        + (outOfTurn ? "! " : " ")
        + done
        + (resting ? "" : operation + " " + task.programSite);
  }

  /** Notes that a call on a semaphore has returned. */
  void called(Shadow semaphore, String method) {
    if (method.startsWith("acquire")) {
      permits.add(semaphore);
    } else if (method.equals("release")) {
      permits.remove(semaphore);
    }
  }

  boolean keepsPermitFrom(Caller other) {
    return other != this
        && !finished
        && other.place() == Place.WAITING
        && other.task.target != task.target
        && permits.contains(other.task.target);
  }

  /** Whether it keeps others out. A thread that awaits a condition has given that lock up. */
  boolean holdsLock() {
    return task.locks.stream()
        .anyMatch(
            lock ->
                lock.owner() == task
                    || lock.synchronizer != null
                        && (lock.synchronizer.owner() == task.thread
                            || lock.synchronizer.level() == Synchronizer.SHARED));
  }
}
