package dev.serialize.internal.monitor;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.bridge.Internals;
import dev.serialize.internal.drive.RunControl;
import dev.serialize.internal.jdk.JdkAccess;
import dev.serialize.internal.jdk.JdkName;
import dev.serialize.internal.model.Diagnosis;
import dev.serialize.internal.model.Ending;
import dev.serialize.internal.model.FailureKind;
import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Scheduler;
import dev.serialize.internal.model.Shadow;
import dev.serialize.internal.model.Site;
import dev.serialize.internal.model.Task;
import dev.serialize.internal.model.Verdict;
import dev.serialize.internal.text.UsageException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.AbstractQueuedSynchronizer;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** Looks for what is wrong at the end of a path. */
final class PathChecks<T> {
  /** Turns that woken threads get to show that one of them goes on. */
  private static final int MAX_PROBE_TURNS = 1000;

  private final RunControl control = new RunControl();
  private final Scheduler scheduler = control.scheduler;
  private final StateView<T> view;
  private final MonitorThreads<T> threads;
  private final PathResult pathResult;
  private final String target;

  PathChecks(StateView<T> view, PathResult pathResult, String target) {

    this.view = view;
    this.pathResult = pathResult;
    this.target = target;
    threads = view.threads();
  }

  /** Takes the thread that has just had its turn, and whether the user's code may look. */
  void inspect(@Nullable Caller mover, boolean consistent) {
    if (mover != null && mover.thrown != null && !answersInterrupt(mover, mover.thrown)) {
      threw(mover, mover.thrown);
    }
    locks();
    for (MonitorSpec.Rule<T> rule :
        consistent ? view.spec().rules : List.<MonitorSpec.Rule<T>>of()) {
      require(rule, mover == null ? control.self : mover.task);
    }
  }

  /** Whether the exception is how the call says that it was interrupted. */
  private static boolean answersInterrupt(Caller caller, Throwable thrown) {
    return caller.interrupted
        && (!(thrown instanceof RuntimeException || thrown instanceof Error)
            || thrown.getCause() instanceof InterruptedException
            || caller.task.isInterrupted() && !(thrown instanceof IllegalMonitorStateException));
  }

  /** In the run that shows a waiter whom no calls wake: ends the run, if it still waits. */
  void stranded(List<Turn> path) {
    if (!target.startsWith(Stranding.KEY)) {
      return;
    }
    for (Caller caller : threads.alive()) {
      PathViolation violation =
          Stranding.violation(caller.task.id, caller.operation, path, pathResult.story);
      if (caller.place() == Caller.Place.WAITING) {
        found(violation, List.of(caller.task), null);
      }
    }
  }

  /** Makes an error, with which the run ends if that is its target. */
  private PathViolation error(
      FailureKind kind, String name, String detail, String message, Task... culprits) {
    return found(violation(kind, true, name, detail, message), List.of(culprits), null);
  }

  private PathViolation violation(
      FailureKind kind, boolean isError, String name, String detail, String message) {
    return new PathViolation(
        kind, isError, name, kind.label() + " " + detail, message, List.copyOf(pathResult.story));
  }

  private PathViolation found(
      PathViolation violation, List<Task> culprits, @Nullable Throwable thrown) {
    if (violation.key().equals(target)) {
      throw control.end(
          new Ending(
              Verdict.FAIL,
              violation.kind(),
              violation.message(),
              violation.key(),
              culprits,
              thrown));
    }
    return violation;
  }

  private void threw(Caller caller, Throwable thrown) {
    pathResult.thrown = thrown;
    pathResult.atOnce = caller.turns == 1;
    String place = RunControl.placeOf(thrown);
    PathViolation violation =
        violation(
            FailureKind.EXCEPTION,
            true,
            caller.operation,
            thrown.getClass().getName() + " " + place,
            caller.operation + " threw " + RunControl.describe(thrown));
    pathResult.violations.add(found(violation, List.of(caller.task), thrown));
  }

  private void require(MonitorSpec.Rule<T> rule, Task mover) {
    String how = "";
    pathResult.observing = true;
    try {
      if (!Boolean.TRUE.equals(rule.requirement().of(view))) {
        how = "is violated";
      }
    } catch (UsageException e) {
      throw e;
    } catch (Throwable e) {
      RunControl.passOn(e);
      how = "threw " + RunControl.describe(e);
    }
    pathResult.observing = false;
    if (!how.isEmpty()) {
      String message = "the requirement \"" + rule.name() + "\" " + how;
      pathResult.violations.add(
          found(
              violation(FailureKind.INVARIANT, rule.isError(), rule.name(), rule.name(), message),
              List.of(mover),
              null));
    }
  }

  private void locks() {
    Diagnosis diagnosis = new Diagnosis(scheduler.threads.all());
    Ending cycle = diagnosis.cycle();
    if (cycle != null) {
      String name = requireNonNull(threads.of(cycle.culprits().get(0).id)).operation;
      pathResult.violations.add(
          found(
              violation(FailureKind.DEADLOCK, true, name, cycle.signature(), cycle.message()),
              cycle.culprits(),
              null));
      return;
    }
    pathResult.stalled = threads.alive().stream().anyMatch(this::isStalled);
    for (Caller caller : threads.alive()) {
      Task holder = diagnosis.holder(caller.task);
      Caller owner = holder == null ? keeperOfPermitFor(caller) : threads.of(holder.id);
      if (owner != null && (owner.task.hasEnded() || isStalled(owner))) {
        boolean ended = owner.task.hasEnded();
        String message =
            caller.operation
                + " "
                + diagnosis.describe(caller.task, Shadow::typeName)
                + (holder == null ? ", whose permit is kept by " + owner.operation : "")
                + (ended
                    ? ""
                    : ", which waits at " + owner.task.programSite + " where no call can wake it");
        String detail = "held " + (ended ? owner.operation : owner.task.programSite);
        PathViolation violation =
            error(FailureKind.DEADLOCK, caller.operation, detail, message, caller.task, owner.task);
        if (ended) {
          pathResult.violations.add(violation);
        } else if (owner.task.op != Op.SPIN) {
          pathResult.ifForEver = violation;
        }
      }
      if (isStalled(caller) && caller.holdsLock() && caller.task.op == Op.SPIN) {
        String place = caller.task.programSite.toString();
        String message =
            caller.operation
                + " spins at "
                + place
                + " while it holds a lock, so no call can end that";
        pathResult.ifForEver =
            error(FailureKind.LIVELOCK, caller.operation, place, message, caller.task);
      }
    }
  }

  /** Whether it waits, and meanwhile keeps a lock, or a permit that another call waits for. */
  private boolean isStalled(Caller caller) {
    return caller.place() == Caller.Place.WAITING
        && (caller.holdsLock()
            || !caller.permits.isEmpty()
                && threads.alive().stream().anyMatch(caller::keepsPermitFrom));
  }

  private @Nullable Caller keeperOfPermitFor(Caller waiter) {
    return threads.alive().stream()
        .filter(caller -> caller.keepsPermitFrom(waiter))
        .findFirst()
        .orElse(null);
  }

  /**
   * If nothing can happen without a new call, wakes all waiters, as a JVM may do at any time. One
   * whose call then ends had no reason to sleep. This spoils the state, so it comes last.
   */
  void wakeSleepers() {
    if (!view.atRest() || scheduler.clock.hasTimers()) {
      return;
    }
    Map<Caller, String> sleepers = new LinkedHashMap<>();
    for (Caller caller : threads.alive()) {
      if (caller.introduced && caller.place() == Caller.Place.WAITING) {
        sleepers.put(caller, caller.task.programSite.toString());
      }
    }
    threads.frozen = true;
    sleepers.keySet().forEach(caller -> wake(caller.task));
    for (int turns = 0; turns < MAX_PROBE_TURNS; turns++) {
      Caller next = threads.alive().stream().filter(Caller::canGoOn).findFirst().orElse(null);
      if (next == null) {
        return;
      }
      threads.advance(next, List.of());
      String place = sleepers.get(next);
      if (next.finished && place != null) {
        String message =
            next.operation
                + " is left asleep"
                + (place.isEmpty() ? "" : " at " + place)
                + ", and would go on if it were woken";
        pathResult.violations.add(
            error(FailureKind.DORMANCY, next.operation, place, message, next.task));
        return;
      }
    }
  }

  private void wake(Task task) {
    Shadow lock = task.target;
    if (task.op == Op.WAKE && task.isDormant() && lock != null && lock.owner() == null) {
      control.quiet(
          () -> {
            scheduler.monitors.enter(control.self, lock, Site.NONE);
            scheduler.monitors.notifyAll(control.self, lock, Site.NONE);
            scheduler.monitors.release(control.self, lock, Site.NONE);
          });
    } else if (task.op == Op.PARK
        && LockSupport.getBlocker(task.thread)
            instanceof AbstractQueuedSynchronizer.ConditionObject condition
        && threads.callers.stream().noneMatch(Caller::holdsLock)) {
      signal(condition);
    } else if (task.op == Op.PARK && task.isDormant() && task.site.inProgram) {
      LockSupport.unpark(task.thread);
    }
  }

  /** An await ignores a mere unpark, so the condition is signalled under its own lock. */
  private static void signal(AbstractQueuedSynchronizer.ConditionObject condition) {
    long offset = JdkAccess.offset(JdkName.OUTER);
    if (Internals.getReference(condition, offset) instanceof AbstractQueuedSynchronizer lock
        && lock.getClass().getName().startsWith("java.util.concurrent.locks.Reentrant")
        && lock.getQueueLength() == 0) {
      lock.acquire(1);
      condition.signalAll();
      lock.release(1);
    }
  }
}
