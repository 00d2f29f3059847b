package dev.serialize.internal.runtime;

import dev.serialize.internal.bridge.Gate;
import dev.serialize.internal.bridge.Internals;
import dev.serialize.internal.jdk.JdkAccess;
import dev.serialize.internal.jdk.JdkName;
import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Site;
import dev.serialize.internal.model.Task;
import dev.serialize.internal.rewrite.Global;
import dev.serialize.internal.rewrite.Shapes;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.invoke.MethodHandle;
import java.lang.ref.Reference;
import java.lang.ref.SoftReference;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Timer;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.TimeUnit;

/** What a run has to do with things beyond the model: peers, child processes and the collector. */
final class ExternalResources {
  /** Real time in which a thread of the JVM may still react to an exit or a collection. */
  private static final long AFTERMATH_NANOS = 100_000_000;

  private static final SoftReference<List<Object>> NO_PINS = new SoftReference<>(null);

  /** More referents than this are left to the collector, so that a cache cannot fill the heap. */
  private static final int MAX_PINNED = 100_000;

  private final Run run;
  private SoftReference<List<Object>> pins = NO_PINS;
  private final List<Task> awaitingCollection = new ArrayList<>(0);
  private final List<Process> children = new ArrayList<>(0);

  /** Connections made less those accepted. If it is not 0, some peer is outside the run. */
  private int connections;

  /** Other ways by which something may come from outside. */
  private int openEnds;

  private long activeUntil;
  private boolean watched;

  ExternalResources(Run run) {
    this.run = run;
  }

  void touch(Global kind) {
    if (run.globals.touch(kind) && (kind == Global.DATAGRAMS || kind == Global.ASYNCHRONOUS_IO)) {
      countOpenEnds(1);
    }
  }

  void countConnections(int change) {
    connections += change;
    watch();
  }

  void countOpenEnds(int change) {
    openEnds += change;
    watch();
  }

  void spawned(Process process) {
    children.add(process);
    run.globals.afterRun(() -> end(process));
    watch();
  }

  /** Waits until it is gone, since the next run may want its ports and locks. */
  private static void end(Process process) {
    List<ProcessHandle> descendants =
        process.isAlive() ? process.descendants().toList() : List.of();
    process.destroyForcibly();
    descendants.forEach(ProcessHandle::destroyForcibly);
    try {
      process.waitFor(1, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  void opened(Closeable source) {
    run.globals.afterRun(
        () -> {
          try {
            source.close();
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        });
    countOpenEnds(1);
  }

  private void watch() {
    if (!watched) {
      watched = true;
      activeUntil = System.nanoTime();
      run.scheduler.outside.expect(this::isActive);
    }
  }

  /** Whether something outside the run may yet wake one of its threads. */
  boolean isActive() {
    if (children.removeIf(child -> !child.isAlive())) {
      activeUntil = System.nanoTime() + AFTERMATH_NANOS;
    }
    return connections != 0
        || openEnds > 0
        || !children.isEmpty()
        || watched && activeUntil - System.nanoTime() > 0;
  }

  /**
   * Whether a thread of the JVM may wake one that does not wait for input: at the end of a process,
   * say.
   */
  boolean mayWakeAnyone() {
    return openEnds > 0 || !children.isEmpty();
  }

  void pin(Object referent) {
    // Once one of these is collected, a thread of the JVM wakes its threads to stop them.
    boolean ownsThreads = referent instanceof Timer || referent instanceof ExecutorService;
    if ((ownsThreads || run.globals.has(Global.REFERENCES) || run.globals.has(Global.LOGGING))
        && pinned().size() < MAX_PINNED) {
      pinned().add(referent);
    }
  }

  /** They are held softly, since a JVM clears all references before it runs out of memory. */
  private List<Object> pinned() {
    List<Object> pinned = pins.get();
    if (pinned == null) {
      pinned = new ArrayList<>();
      // Or this reference would be pinned in its turn.
      Gate.beginQuiet();
      try {
        pins = new SoftReference<>(pinned);
      } finally {
        Gate.endQuiet();
      }
    }
    return pinned;
  }

  /** {@code System.gc()} is the one moment at which the program's references are cleared. */
  void collectGarbage() {
    Task task = run.task();
    if (!run.globals.has(Global.REFERENCES) && !Shapes.anyFinalizes()) {
      return;
    }
    List<Object> pinned = pinned();
    List<WeakReference<Object>> referents = pinned.stream().map(WeakReference::new).toList();
    pinned.clear();
    run.shadows.collect(ExternalResources::collectAndEnqueue);
    referents.stream().map(Reference::get).filter(Objects::nonNull).forEach(pinned::add);
    for (Task waiter : awaitingCollection) {
      run.scheduler.parking.unpark(task, waiter.self, Site.NONE);
    }
    watch();
    activeUntil = System.nanoTime() + AFTERMATH_NANOS;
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

  /** Returns false if interrupted. */
  boolean awaitCollection(long nanos) {
    Site site = run.armed(Op.WAIT);
    Task task = run.task(site);
    awaitingCollection.add(task);
    run.scheduler.parking.park(task, null, false, nanos, site);
    awaitingCollection.remove(task);
    return !run.scheduler.threads.consumeInterrupt(task);
  }
}
