package dev.serialize.internal.runtime;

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
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** What a run has to do with things beyond the model: peers, child processes and the collector. */
final class ExternalResources {
  /** Real time in which a thread of the JVM may still react to an exit or a collection. */
  private static final long AFTERMATH_NANOS = 100_000_000;

  /** More referents than this are left to the collector, so that a cache cannot fill the heap. */
  private static final int MAX_PINNED = 100_000;

  private final Run run;
  private final List<Object> pinned = new ArrayList<>(0);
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
    run.globals.afterRun(process::destroyForcibly);
    watch();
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

  private boolean isActive() {
    if (children.removeIf(child -> !child.isAlive())) {
      activeUntil = System.nanoTime() + AFTERMATH_NANOS;
    }
    return connections != 0
        || openEnds > 0
        || !children.isEmpty()
        || activeUntil - System.nanoTime() > 0;
  }

  void pin(Object referent) {
    if (pinned.size() < MAX_PINNED
        && (run.globals.has(Global.REFERENCES) || run.globals.has(Global.LOGGING))) {
      pinned.add(referent);
    }
  }

  /** {@code System.gc()} is the one moment at which the program's references are cleared. */
  void collectGarbage() {
    Task task = run.task();
    if (!run.globals.has(Global.REFERENCES) && !Shapes.anyFinalizes()) {
      return;
    }
    List<WeakReference<Object>> referents = pinned.stream().map(WeakReference::new).toList();
    pinned.clear();
    run.shadows.collect(ExternalResources::collectAndEnqueue);
    referents.stream().map(Reference::get).filter(Objects::nonNull).forEach(pinned::add);
    for (Task waiter : awaitingCollection) {
      run.scheduler.parking.unpark(task, waiter, Site.NONE);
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
