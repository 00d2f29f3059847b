package dev.serialize.internal.runtime;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.serialize.internal.bridge.Internals;
import dev.serialize.internal.jdk.JdkAccess;
import dev.serialize.internal.jdk.JdkName;
import dev.serialize.internal.jdk.JdkTypes;
import dev.serialize.internal.model.Choice;
import dev.serialize.internal.model.Gap;
import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Shadow;
import dev.serialize.internal.model.Site;
import dev.serialize.internal.model.Task;
import dev.serialize.internal.rewrite.Global;
import dev.serialize.internal.rewrite.Shapes;
import java.lang.invoke.MethodHandle;
import java.lang.ref.Cleaner;
import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.SoftReference;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.ExecutorService;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Decides when the program's references are cleared. Their objects are pinned, so that the JVM's
 * own collections make no difference. They are let go at {@code System.gc()}, and where the
 * strategy has the collector run just before the program looks at a weak reference.
 */
final class Collector {
  /** More objects than this are left to the JVM, so that a cache cannot fill the heap. */
  private static final int MAX_PINNED = 100_000;

  /** A collection takes milliseconds, so the strategy may choose only so many in a run. */
  private static final int MAX_CHOSEN = 2;

  /** The objects that are gone through to show that a collection would clear nothing. */
  private static final int MAX_SEARCHED = 2000;

  /**
   * @param referents the objects of weak and soft references
   * @param owners the objects whose collection would set a thread of the JVM to work, in real time
   */
  private record Pins(List<Object> referents, List<Object> owners) {}

  private final Run run;
  private final List<Task> waiting = new ArrayList<>(0);
  private @Nullable SoftReference<Pins> pins;
  private int chosen;

  Collector(Run run) {
    this.run = run;
  }

  void pin(Object referent) {
    if (ownsThreads(referent)) {
      keep(referent);
    } else if (isNoticed() && pins().referents.size() < MAX_PINNED) {
      pins().referents.add(referent);
    }
  }

  void keep(Object owner) {
    if ((ownsThreads(owner) || isNoticed()) && pins().owners.size() < MAX_PINNED) {
      pins().owners.add(owner);
    }
  }

  private static boolean ownsThreads(Object object) {
    // Going by the name first spares most programs the loading and rewriting of these classes.
    String name = JdkTypes.nearest(object.getClass()).getName();
    return name.equals("java.util.Timer")
        || name.startsWith("java.util.concurrent.") && object instanceof ExecutorService;
  }

  private boolean isNoticed() {
    return run.globals.has(Global.REFERENCES) || run.globals.has(Global.LOGGING);
  }

  /** They are held softly, since a JVM clears all references before it runs out of memory. */
  private Pins pins() {
    Pins held = pins == null ? null : pins.get();
    if (held == null) {
      held = new Pins(new ArrayList<>(), new ArrayList<>());
      pins = new SoftReference<>(held);
    }
    return held;
  }

  /** Whether a call on an object of this class can show that a reference has been cleared. */
  static boolean isWeak(Class<?> type) {
    return Reference.class.isAssignableFrom(type)
        || ReferenceQueue.class.isAssignableFrom(type)
        || WeakHashMap.class.isAssignableFrom(type);
  }

  /** Comes just before any call on a JDK object. */
  void before(Object operand, Site site) {
    if (operand instanceof Cleaner || operand instanceof SoftReference) {
      run.scheduler.gaps.add(Gap.COLLECTOR);
    }
    if (!(operand instanceof WeakReference
            || operand instanceof ReferenceQueue
            || operand instanceof WeakHashMap)
        || chosen == MAX_CHOSEN
        || !run.globals.has(Global.REFERENCES)) {
      return;
    }
    Task task = run.task();
    run.scheduler.gaps.add(Gap.COLLECTOR);
    if (task.atomic == 0
        && run.scheduler.choose(Choice.whether(Choice.Topic.COLLECTION, task, !run.policy.isSearch))
            == Choice.Option.YES) {
      chosen++;
      List<WeakReference<Object>> loose = unpinUnlessReachable(operand);
      if (!loose.isEmpty() && collect(loose, pins().referents)) {
        run.scheduler.spins.changed(task);
        run.scheduler.emit(task, Op.COLLECT, run.shadows.of(operand), 0, site);
        wakeWaiting(task);
      }
    }
  }

  /** Lets go of the objects whose loss the operand would show, and of no others. */
  private List<WeakReference<Object>> unpinUnlessReachable(Object operand) {
    Set<Shadow> suspects = new HashSet<>();
    for (Object referent : referentsOf(operand)) {
      if (referent != null && !Heap.isOpaque(referent) && !(referent instanceof Enum)) {
        suspects.add(run.shadows.of(referent));
      }
    }
    if (!suspects.isEmpty()) {
      Fingerprint.removeReachable(run, suspects, MAX_SEARCHED);
    }
    return unpin(pins().referents, referent -> suspects.contains(run.shadows.find(referent)));
  }

  private List<@Nullable Object> referentsOf(Object operand) {
    List<@Nullable Object> referents = new ArrayList<>();
    if (operand instanceof Reference) {
      referents.add(Internals.getReference(operand, JdkAccess.offset(JdkName.REFERENT)));
    } else if (operand instanceof ReferenceQueue) {
      referents.addAll(pins().referents);
    } else {
      long next = JdkAccess.offset(JdkName.WEAK_NEXT);
      for (Object entry :
          (Object[])
              requireNonNull(
                  Internals.getReference(operand, JdkAccess.offset(JdkName.WEAK_TABLE)))) {
        // A race may have closed a chain into a ring.
        for (;
            entry != null && referents.size() < MAX_PINNED;
            entry = Internals.getReference(entry, next)) {
          referents.add(((Reference<?>) entry).get());
        }
      }
    }
    return referents;
  }

  private static List<WeakReference<Object>> unpin(List<Object> pinned, Predicate<Object> which) {
    List<WeakReference<Object>> loose =
        pinned.stream().filter(which).map(WeakReference::new).toList();
    pinned.removeIf(which);
    return loose;
  }

  /** {@code System.gc()}. */
  void collectAll() {
    Task task = run.task();
    if (run.globals.has(Global.REFERENCES) || Shapes.anyFinalizes()) {
      Pins held = pins();
      List<WeakReference<Object>> owners = unpin(held.owners, any -> true);
      collect(unpin(held.referents, any -> true), held.referents);
      repin(owners, held.owners);
      wakeWaiting(task);
      run.resources.expectAftermath();
    }
  }

  /** Returns whether any of these objects was garbage. The others are pinned again. */
  private boolean collect(List<WeakReference<Object>> loose, List<Object> into) {
    run.shadows.collect(this::collectWithoutEndedThreads);
    int before = into.size();
    repin(loose, into);
    return into.size() - before < loose.size();
  }

  private static void repin(List<WeakReference<Object>> loose, List<Object> into) {
    loose.stream().map(Reference::get).filter(Objects::nonNull).forEach(into::add);
  }

  /** The model must not keep a thread alive that the program has let go of. */
  private void collectWithoutEndedThreads() {
    Map<ProgramThread, WeakReference<Thread>> ended = new LinkedHashMap<>();
    for (Task task : run.scheduler.threads.all()) {
      if (task.hasEnded() && task.id > 0 && !(task.thread instanceof StandIn)) {
        ended.put(ProgramThread.of(task), new WeakReference<>(task.thread));
        ProgramThread.of(task).replaceThread(new StandIn(task.name()));
      }
    }
    collectAndEnqueue();
    ended.forEach(
        (carrier, thread) ->
            carrier.replaceThread(requireNonNullElse(thread.get(), carrier.thread)));
  }

  private static final class StandIn extends Thread {
    StandIn(String name) {
      super(null, null, name, 0, false);
    }
  }

  private static void collectAndEnqueue() {
    System.gc();
    try {
      MethodHandle pending = JdkAccess.method(JdkName.AWAIT_REFERENCES);
      while ((boolean) pending.invokeExact()) {
        Thread.onSpinWait();
      }
    } catch (Throwable e) {
      throw Internals.rethrow(e);
    }
  }

  private void wakeWaiting(Task task) {
    for (Task waiter : waiting) {
      run.scheduler.parking.unpark(task, waiter.self, Site.NONE);
    }
  }

  /** Waits for a collection. Returns false if interrupted. */
  boolean await(long nanos) {
    Site site = run.armed(Op.WAIT);
    Task task = run.task(site);
    waiting.add(task);
    run.scheduler.parking.park(task, null, false, nanos, site);
    waiting.remove(task);
    return !run.scheduler.threads.consumeInterrupt(task);
  }
}
