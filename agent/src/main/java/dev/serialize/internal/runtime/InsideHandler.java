package dev.serialize.internal.runtime;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.bridge.InsideHooks;
import dev.serialize.internal.bridge.Internals;
import dev.serialize.internal.bridge.LoopHooks;
import dev.serialize.internal.model.Ending;
import dev.serialize.internal.model.JdkObject;
import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Rules;
import dev.serialize.internal.model.Shadow;
import dev.serialize.internal.model.Site;
import dev.serialize.internal.model.Task;
import dev.serialize.internal.rewrite.CodeSite;
import dev.serialize.internal.rewrite.JdkApi;
import dev.serialize.internal.rewrite.Sites;
import java.io.Closeable;
import java.nio.Buffer;
import java.util.List;
import java.util.Vector;

/** What the JDK's code does to the objects that the program uses, from the bridge to the model. */
final class InsideHandler implements InsideHooks.Handler {
  @Override
  public void use(Object object, int site) {
    use(Run.current, object, Sites.get(site));
  }

  static void use(Run run, Object object, CodeSite site) {
    if (!InsideHooks.tracking || !site.inProgram || run.isOver()) {
      return;
    }
    boolean searches = run.plan.rules().mode().searches();
    if (object instanceof Object[] || searches && looksAtElements(site.subject)) {
      // Sampling opens a nested object at the program's own call on it, which comes first in some
      // seeds. A search would not try that order, having seen no conflict in the other.
      for (Object element : Elements.of(object, searches)) {
        open(run, element, site);
      }
    }
    open(run, object, site);
  }

  private static boolean looksAtElements(String method) {
    return JdkApi.prints(method) || method.equals("equals");
  }

  private static void open(Run run, Object object, CodeSite site) {
    JdkObject whole = run.parts.use(object, site);
    if (whole != null) {
      Task task = run.running.task;
      share(run, whole, task);
      run.running.calls().begin(whole, site, run.running.jdkMonitors());
      if (run.plan.rules().opensJdk()) {
        task.programSite = site;
      }
      if (writesOutsideItsMonitor(object, site)) {
        whole.skippedPoint = true;
        noteAssumption(run, whole);
      }
      // What is behind a stream is mostly out of sight, so each call on one counts as a change of
      // it.
      if (object instanceof Closeable
          && JdkLayout.isUnknownStream(object.getClass())
          && isPoint(run, whole)) {
        run.scheduler.perform(run.task(site), Op.CALL, whole.self, 0, site);
      }
    }
  }

  /**
   * {@code Vector.addAll} counts its change before it locks. That can fail a call that another
   * thread is in the midst of, and no run stops a thread there.
   */
  private static boolean writesOutsideItsMonitor(Object object, CodeSite call) {
    return object instanceof Vector
        && call.subject.equals("addAll")
        && call.descriptor.equals("(Ljava/util/Collection;)Z");
  }

  private static void share(Run run, JdkObject whole, Task task) {
    if (task != whole.first && !whole.isShared) {
      whole.isShared = true;
      whole.isOpen = true;
      noteAssumption(run, whole);
    }
  }

  private static void noteAssumption(Run run, JdkObject whole) {
    if (whole.isShared && whole.skippedPoint) {
      run.scheduler.assumedAtomic.add(whole.className);
    }
  }

  /** Whether a place at which a real JVM could switch is a switch point in this run. */
  private static boolean isPoint(Run run, JdkObject whole) {
    if (run.running.task.atomic > 0) {
      return false;
    }
    boolean open = run.plan.rules().opensJdk() && whole.isOpen;
    if (!open && !whole.skippedPoint) {
      whole.skippedPoint = true;
      noteAssumption(run, whole);
    }
    return open;
  }

  /** Takes whether the place holds a reference that may lead to a part. */
  static void access(Run run, Object object, long offset, CodeSite site, boolean isLink) {
    if (InsideHooks.closed > 0) {
      return;
    }
    Shadow part = run.parts.find(object);
    JdkObject whole = part == null ? null : part.whole;
    run.running.isInPart = whole != null;
    if (part == null || whole == null) {
      return;
    }
    run.countAccess();
    Task task = run.task();
    share(run, whole, task);
    task.jdkCall = run.running.calls().siteFor(whole);
    boolean writes = site.op == Op.WRITE || site.op == Op.VOLATILE_WRITE;
    switch (JdkParts.kindOf(part)) {
      case PLAIN -> plain(run, part, offset, site, writes, isLink);
      case CONCURRENT -> concurrent(run, part, offset, site, writes);
      case LOCKED -> {
        if (site.descriptor.equals(JdkApi.LOCK)) {
          beforeLock(run, part, offset, site);
          tellUse(run, whole, true, site);
        }
        return;
      }
      default -> {
        return;
      }
    }
    if (isLink) {
      run.parts.follow(part, Internals.getReference(object, offset));
      if (writes) {
        run.parts.followLater(part, offset);
      }
    }
  }

  private static void plain(
      Run run, Shadow part, long offset, CodeSite site, boolean writes, boolean isLink) {
    JdkObject whole = requireNonNull(part.whole);
    Task task = run.running.task;
    Rules rules = run.plan.rules();
    if (rules.opensJdk()) {
      keepMoving(run, part, site, writes, isLink);
    }
    boolean isGuarded = noteGuard(whole, task);
    // A switch in a monitor that this very call took needs real threads, so it must be able to pay.
    boolean shielded =
        run.running.calls().holdsOwnMonitor(whole, run.running.jdkMonitors())
            && (isGuarded || !whole.isShared);
    // With the JDK closed, whether the inside matters under a lock is for the race detector to say.
    boolean matters = rules.opensJdk() || task.locks.isEmpty();
    if (!rules.plainPoints() || shielded || !matters || !isPoint(run, whole)) {
      if (run.seesAllAccesses || rules.mode().searches()) {
        run.scheduler.emit(task, writes ? Op.INNER_WRITE : Op.INNER_READ, part, offset, site);
      }
    } else if (rules.mode() != Rules.Mode.SAMPLE
        || !(isGuarded && whole.isShared) && AccessHandler.isDense(++whole.accesses)) {
      whole.suspended++;
      run.scheduler.perform(task, site.op, part, offset, site);
      whole.suspended--;
    } else if (run.seesAllAccesses) {
      run.scheduler.emit(task, site.op, part, offset, site);
    }
    whole.mayBeBroken |= writes && whole.suspended > 0;
    if (rules.mode().searches() && part.object instanceof Buffer) {
      UnseenAccesses.buffer(run, part, task.jdkCall);
    }
  }

  /**
   * Returns whether every access so far was under one lock, so that no other thread could come in.
   */
  private static boolean noteGuard(JdkObject whole, Task task) {
    Shadow guard =
        whole.wasAccessed
            ? whole.guard
            : task.locks.isEmpty() ? null : task.locks.get(task.locks.size() - 1);
    boolean held =
        guard != null
            && (guard.owner() == task
                || guard.synchronizer != null && guard.synchronizer.owner() == task.thread);
    whole.guard = held ? guard : null;
    whole.wasAccessed = true;
    return held;
  }

  /** A broken structure can send the JDK's code round for ever. */
  private static void keepMoving(
      Run run, Shadow part, CodeSite site, boolean writes, boolean isLink) {
    JdkObject whole = requireNonNull(part.whole);
    Task task = run.running.task;
    if (whole.mayBeBroken
        && run.running.calls().circles(part, writes, isLink && part != whole.self)) {
      String message =
          "\""
              + task.name()
              + "\" at "
              + task.jdkCall
              + " goes round for ever inside a "
              + whole.className
              + " that two threads have changed at once";
      throw run.scheduler.end(
          Ending.failure(Ending.Kind.LIVELOCK, message, whole.className, List.of(task)));
    }
    if (task.atomic == 0
        && (whole.mayBeBroken || run.running.jdkMonitors() == 0)
        && --LoopHooks.turnsLeft < 0) {
      run.scheduler.threads.giveWay(run.task(site), Op.LOOP, site);
    }
  }

  private static void concurrent(Run run, Shadow part, long offset, CodeSite site, boolean writes) {
    JdkObject whole = requireNonNull(part.whole);
    Task task = run.running.task;
    InsideCalls calls = run.running.calls();
    boolean mayBePoint = !calls.atPoint && !calls.holdsOwnMonitor(whole, run.running.jdkMonitors());
    calls.atPoint = false;
    Op op = writes ? Op.VOLATILE_WRITE : Op.VOLATILE_READ;
    if (writes && run.plan.rules().opensJdk()) {
      run.scheduler.spins.changed(task);
    }
    if (mayBePoint && isPoint(run, whole)) {
      run.scheduler.perform(task, op, part, offset, site);
    } else if (run.plan.rules().opensJdk()) {
      run.scheduler.emit(task, op, part, offset, site);
    }
    tellUse(run, whole, writes, site);
  }

  /** The program may have reached the collection by no call of its own, as through a stream. */
  private static void tellUse(Run run, JdkObject whole, boolean writes, Site site) {
    Object object = whole.self.object;
    if (run.seesAllAccesses && object != null) {
      run.scheduler.emit(
          run.running.task,
          Op.INNER_USE,
          run.shadows.of(Role.of(object.getClass()).target(object)),
          writes ? 1 : 0,
          site);
    }
  }

  /** A call that takes its lock a second time, as a bulk operation does, can be come between. */
  private static void beforeLock(Run run, Shadow part, long offset, CodeSite site) {
    List<Site> locked = run.running.calls().locked;
    if (!locked.contains(site)) {
      locked.add(site);
    } else if (isPoint(run, requireNonNull(part.whole))) {
      run.scheduler.perform(run.running.task, Op.VOLATILE_READ, part, offset, site);
    }
  }

  /** The site with which the JDK's code takes the monitor of a synchronized collection. */
  static Site beforeMonitor(Run run, Shadow monitor, CodeSite site) {
    JdkObject whole = monitor.whole;
    Task task = run.running.task;
    if (whole == null
        || !InsideHooks.tracking
        || JdkParts.kindOf(monitor) != JdkLayout.Kind.SYNCHRONIZED
        || monitor.owner() == task) {
      return Site.NONE;
    }
    InsideCalls calls = run.running.calls();
    boolean first = calls.atPoint;
    calls.atPoint = false;
    share(run, whole, task);
    return !first && isPoint(run, whole) ? site : Site.NONE;
  }

  @Override
  public void spin(int number) {
    Run run = Run.current;
    Task task = run.running.task;
    if (run.plan.rules().opensJdk()
        && run.running.isInPart
        && run.scheduler.spins.endTurn(run.task(), number)) {
      run.scheduler.spins.spin(task, false, Sites.get(number));
    }
  }
}
