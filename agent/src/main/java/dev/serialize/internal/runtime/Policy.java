package dev.serialize.internal.runtime;

import dev.serialize.internal.bridge.ShowHooks;
import dev.serialize.internal.model.Effect;
import dev.serialize.internal.model.JdkObject;
import dev.serialize.internal.model.Listener;
import dev.serialize.internal.model.Rules;
import dev.serialize.internal.model.Task;
import dev.serialize.internal.rewrite.CodeSite;
import java.util.List;

/**
 * Decides whether an operation is a switch point, an event or nothing. This is the one place that
 * reads a run's mode and what its listeners want, so that no handler has to.
 *
 * <p>What is a switch point never depends on the listeners. Nor does it depend on the mode, with
 * one exception: sampling thins out the plain accesses of a busy site, which a schedule counts
 * anyway.
 */
final class Policy {
  /** What becomes of an operation. */
  enum Treatment {
    NOTHING,
    /** The listeners hear of it. */
    EVENT,
    /** Another thread may run first, and then the listeners hear of it. */
    POINT,
    /** An event, after one of the few switch points that a class initializer has. */
    POINT_IN_INITIALIZER
  }

  /** So many arrivals at a site are all switch points. */
  private static final int DENSE_HITS = 256;

  /** After that, each doubling of its count brings this many more. */
  private static final int POINTS_PER_DOUBLING = 64;

  /** Whether the run is one of a systematic search, which must hear of all that steps touch. */
  final boolean isSearch;

  /** Whether a call that would block on a JDK lock waits until it would not. */
  final boolean guardsCalls;

  final boolean opensJdk;
  final boolean plainPoints;

  /** Whether a listener wants the plain accesses that are not switch points. */
  boolean seesAllAccesses;

  /** Whether one wants what the JDK does inside its objects, and each thread's use of a class. */
  boolean seesInside;

  private final Run run;
  private final boolean thinsOut;
  private Treatment unlessPoint = Treatment.NOTHING;

  Policy(Run run, Rules rules) {
    this.run = run;
    isSearch = rules.mode().searches();
    guardsCalls = rules.mode() == Rules.Mode.GUARDED_SEARCH;
    thinsOut = rules.mode() == Rules.Mode.SAMPLE;
    opensJdk = rules.opensJdk();
    plainPoints = rules.plainPoints();
  }

  /** Comes as the run begins, and again in a long one, of which a listener may have seen enough. */
  void ask(List<Listener> listeners) {
    ShowHooks.on = false;
    seesAllAccesses = false;
    seesInside = false;
    for (Listener listener : listeners) {
      ShowHooks.on |= listener.seesValues();
      seesAllAccesses |= listener.seesAllAccesses();
      seesInside |= listener.seesInsideJdk();
    }
    unlessPoint = seesAllAccesses ? Treatment.EVENT : Treatment.NOTHING;
  }

  /** Whether another thread could notice what the running one does next. */
  boolean hasRivals() {
    return run.running.task.atomic == 0 && run.scheduler.threads.all().size() > 1;
  }

  /** A plain access by the program. A loop over a million elements must not crawl. */
  Treatment ofPlainAccess(CodeSite site) {
    ProgramThread thread = run.running;
    if (!plainPoints) {
      return unlessPoint;
    } else if (thread.task.atomic == 0 && (!thinsOut || isDense(site))) {
      return Treatment.POINT;
    }
    return site.own && thread.initializerPoints > 0 ? Treatment.POINT_IN_INITIALIZER : unlessPoint;
  }

  /**
   * A call that the JDK makes the accesses of. One that does not synchronize is like a plain one.
   */
  Treatment ofOpaqueCall(CodeSite site, Effect effect) {
    if ((plainPoints || effect.synchronizes()) && hasRivals() && isDense(site)) {
      return Treatment.POINT;
    }
    return effect.synchronizes() && run.scheduler.threads.all().size() > 1
        ? unlessPoint
        : Treatment.NOTHING;
  }

  /**
   * Whether the write of a final field is a switch point, if another thread may have the object.
   */
  boolean stopsAtFinalField(CodeSite site) {
    return hasRivals() && isDense(site);
  }

  /**
   * Whether a real JVM's switch at a plain access inside a JDK object matters to this run. With the
   * JDK closed, that is for the race detector to say if the thread holds a lock.
   */
  boolean mindsInnerAccess(Task task) {
    return plainPoints && (opensJdk || task.locks.isEmpty());
  }

  /** Such an access in an object that is open. Takes whether one lock keeps all others out. */
  Treatment ofOpenAccess(JdkObject whole, boolean isLockedIn) {
    return !thinsOut || !isLockedIn && isDense(++whole.accesses) ? Treatment.POINT : unlessPoint;
  }

  /** Such an access where it cannot be a switch point. */
  Treatment ofClosedAccess() {
    return isSearch ? Treatment.EVENT : unlessPoint;
  }

  /** Whether the listeners want each element of an array that a call is known to use. */
  boolean tellsElements() {
    return seesInside && seesAllAccesses && hasRivals();
  }

  /** Counts an arrival at the site, and returns whether it is one of the switch points there. */
  private boolean isDense(CodeSite site) {
    if (run.scheduler.pace.isFillingAlone()) {
      return false;
    } else if (site.run != run.number) {
      site.run = run.number;
      site.hits = 0;
    }
    return isDense(++site.hits);
  }

  private static boolean isDense(int hits) {
    return hits > 0
        && (hits <= DENSE_HITS
            || (hits & Integer.highestOneBit(hits) / POINTS_PER_DOUBLING - 1) == 0);
  }
}
