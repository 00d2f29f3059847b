package dev.serialize.internal.runtime;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.bridge.InsideHooks;
import dev.serialize.internal.bridge.Internals;
import dev.serialize.internal.bridge.LoopHooks;
import dev.serialize.internal.jdk.Inside;
import dev.serialize.internal.jdk.JdkCall;
import dev.serialize.internal.jdk.JdkLayout;
import dev.serialize.internal.jdk.JdkTypes;
import dev.serialize.internal.jdk.Receiver;
import dev.serialize.internal.model.Detail;
import dev.serialize.internal.model.Ending;
import dev.serialize.internal.model.FailureKind;
import dev.serialize.internal.model.Gap;
import dev.serialize.internal.model.JdkObject;
import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Shadow;
import dev.serialize.internal.model.Site;
import dev.serialize.internal.model.Task;
import dev.serialize.internal.rewrite.CodeSite;
import dev.serialize.internal.rewrite.Sites;
import java.io.Closeable;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.objectweb.asm.Type;

/** What the JDK's code does to the objects that the program uses, from the bridge to the model. */
final class InsideHandler implements InsideHooks.Handler {
  /** The elements of an array that are opened with it, as those of {@code printf} are. */
  private static final int MAX_ARGUMENTS = 256;

  /** The program is about to call the object, or to hand it to the JDK. */
  static void use(Run run, Object object, CodeSite site) {
    if (!InsideHooks.tracking || !site.inProgram || run.isOver()) {
      return;
    }
    if (object instanceof Object[] arguments) {
      for (int i = 0; i < Math.min(arguments.length, MAX_ARGUMENTS); i++) {
        Object element = arguments[i];
        if (element instanceof Collection
            || element instanceof Map
            || element instanceof StringBuilder) {
          open(run, element, site);
        }
      }
    }
    open(run, object, site);
  }

  /** Whether {@link #use} may do anything with an object of this class. */
  static boolean mayOpen(Class<?> type) {
    Class<?> known = JdkTypes.nearest(type);
    return type.isArray()
        || !known.isHidden()
            && JdkTypes.of(Type.getInternalName(known)).canBeOpened()
            && !JdkTypes.isImmutable(known);
  }

  /** The JDK is about to sort an array of the program's, in a run that opens it. */
  static void beginSort(Run run, Object array, CodeSite site) {
    JdkObject whole = run.parts.useArray(array, site);
    share(run, whole, run.running.task);
    run.running.calls().begin(whole, site, run.running.jdkMonitors());
    run.parts.openSorters();
  }

  static void open(Run run, Object object, CodeSite site) {
    JdkObject whole = InsideHooks.tracking ? run.parts.use(object, site) : null;
    JdkCall call = site.call;
    if (whole != null) {
      Task task = run.running.task;
      share(run, whole, task);
      run.running.calls().begin(whole, site, run.running.jdkMonitors());
      if (run.policy.opensJdk && site.opensAtOnce) {
        task.programSite = site;
      }
      if (call != null && run.policy.opensJdk && call.sorts()) {
        run.parts.openSorters();
      }
      if (call != null && call.writesOutsideMonitorOf(object)) {
        whole.skippedPoint = true;
        noteAssumption(run, whole);
      }
      // What is behind a stream is mostly out of sight, so each call on one counts as a change of
      // it.
      if (site.opensAtOnce
          && object instanceof Closeable
          && JdkLayout.isUnknownStream(object.getClass())
          && isPoint(run, whole)) {
        run.scheduler.perform(run.task(site), Op.CALL, whole.self, 0, site);
      }
    }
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
      run.scheduler.gaps.add(Gap.CLOSED_CALLS, whole.className);
    }
  }

  /** Whether a place at which a real JVM could switch is a switch point in this run. */
  private static boolean isPoint(Run run, JdkObject whole) {
    if (run.running.task.atomic > 0) {
      return false;
    }
    boolean open = run.policy.opensJdk && whole.isOpen;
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
    // Where two objects lead to one part, as the validators of a schema do, the JDK has shared it.
    boolean isJdksOwn =
        part != whole.self && task != whole.first && !whole.isShared && !whole.holdsData;
    if (!isJdksOwn) {
      share(run, whole, task);
    }
    task.jdkCall = isJdksOwn ? Site.NONE : run.running.calls().siteFor(whole);
    boolean writes = site.op == Op.WRITE || site.op == Op.VOLATILE_WRITE;
    switch (JdkParts.insideOf(part)) {
      case PLAIN -> plain(run, part, offset, site, writes, isLink);
      case CONCURRENT -> concurrent(run, part, offset, site, writes);
      case LOCKED -> {
        if (site.descriptor.equals(JdkTypes.LOCK)) {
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
    Policy policy = run.policy;
    if (policy.opensJdk) {
      keepMoving(run, part, site, writes, isLink);
    }
    boolean isGuarded = noteGuard(whole, task);
    // A switch in a monitor that this very call took needs real threads, so it must be able to pay.
    boolean shielded =
        run.running.calls().holdsOwnMonitor(whole, run.running.jdkMonitors())
            && (isGuarded || !whole.isShared);
    boolean isOpen = !shielded && policy.mindsInnerAccess(task) && isPoint(run, whole);
    whole.suspended++;
    if (isOpen) {
      run.treat(
          policy.ofOpenAccess(whole, isGuarded && whole.isShared), site.op, part, offset, site);
    } else {
      run.treat(
          policy.ofClosedAccess(), writes ? Op.INNER_WRITE : Op.INNER_READ, part, offset, site);
    }
    whole.suspended--;
    whole.mayBeBroken |= writes && whole.suspended > 0;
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
          Ending.failure(FailureKind.LIVELOCK, message, whole.className, List.of(task)));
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
    if (writes && run.policy.opensJdk) {
      run.scheduler.spins.changed(task);
    }
    if (mayBePoint && isPoint(run, whole)) {
      run.scheduler.perform(task, op, part, offset, site);
    } else if (run.policy.opensJdk) {
      run.scheduler.emit(task, op, part, offset, site);
    }
    tellUse(run, whole, writes, site);
  }

  /** The program may have reached the collection by no call of its own, as through a stream. */
  private static void tellUse(Run run, JdkObject whole, boolean writes, Site site) {
    Object object = whole.self.object;
    if (run.policy.seesAllAccesses && object != null) {
      run.scheduler.emit(
          run.running.task,
          Op.INNER_USE,
          run.shadows.of(Receiver.of(object.getClass()).target(object)),
          Detail.CHANGES.onlyIf(writes),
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
        || JdkParts.insideOf(monitor) != Inside.SYNCHRONIZED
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
    if (run.policy.opensJdk
        && run.running.isInPart
        && run.scheduler.spins.endTurn(run.task(), number)) {
      run.scheduler.spins.spin(task, false, Sites.get(number));
    }
  }
}
