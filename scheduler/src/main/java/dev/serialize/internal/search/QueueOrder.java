package dev.serialize.internal.search;

import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Shadow;
import dev.serialize.internal.model.Site;
import dev.serialize.internal.model.Synchronizer;
import dev.serialize.internal.model.Task;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/**
 * Notices when the order in a lock's queue could hold up a thread that the lock itself would admit.
 * Guards keep threads out of the queue, so a search must then do without them.
 */
final class QueueOrder {
  private static final String READ_WRITE = "ReentrantReadWriteLock";

  private final Map<Shadow, Long> permits = new HashMap<>();
  private final Set<Shadow> written = new HashSet<>();

  /** The locks under which a reader has done something that may wait for another thread. */
  private final Set<Shadow> waitedUnder = new HashSet<>();

  /** The threads that have called {@code take} or {@code put}, and those that were interrupted. */
  private final Set<Shadow> takers = new HashSet<>();

  private final Set<Shadow> interrupted = new HashSet<>();

  boolean matters(Task task, Op op, Shadow target, long detail, Site site) {
    // A thread that already waits in a blocking queue may get its element in spite of an interrupt.
    if (op == Op.INTERRUPT && target != task.self) {
      interrupted.add(target);
    } else if (op == Op.CALL
        && site.inProgram
        && target.synchronizer != null
        && (site.subject.startsWith("take") || site.subject.startsWith("put"))) {
      takers.add(task.self);
    }
    if (!Collections.disjoint(takers, interrupted)) {
      return true;
    }
    boolean guarded = (op == Op.CALL || op == Op.QUERY) && detail != 0;
    String type = guarded ? target.typeName() : "";
    // One who wants many permits keeps back one who wants few.
    if (type.equals("Semaphore") && permits.computeIfAbsent(target, unused -> detail) != detail) {
      return true;
    }
    // A queued writer keeps back new readers, and the present ones may be waiting for those.
    if (type.equals(READ_WRITE) && detail == Synchronizer.FREE) {
      written.add(target);
    }
    if (guarded || mayWait(op)) {
      for (Shadow lock : task.locks) {
        if (lock != target
            && lock.synchronizer != null
            && lock.synchronizer.level() == Synchronizer.SHARED
            && lock.typeName().equals(READ_WRITE)) {
          waitedUnder.add(lock);
        }
      }
    }
    return !Collections.disjoint(written, waitedUnder);
  }

  private static boolean mayWait(Op op) {
    return op == Op.ENTER || op == Op.WAIT || op == Op.JOIN || op == Op.PARK || op == Op.SPIN;
  }
}
