package dev.serialize.internal.runtime;

import dev.serialize.internal.bridge.CallHooks;
import dev.serialize.internal.bridge.InitHooks;
import dev.serialize.internal.model.Gap;
import dev.serialize.internal.rewrite.Global;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** What a run has to do with things beyond the model: peers and child processes. */
final class ExternalResources {
  /** Real time in which a thread of the JVM may still react to an exit or a collection. */
  private static final long AFTERMATH_NANOS = 100_000_000;

  private final Run run;

  private final List<Process> children = new ArrayList<>(0);

  /** The ways other than sockets by which something may come from outside. */
  private int openEnds;

  private long activeUntil;
  private boolean watched;

  ExternalResources(Run run) {
    this.run = run;
  }

  void touch(Global kind) {
    InitHooks.impure = true;
    if (run.globals.touch(kind)) {
      switch (kind) {
        case ASYNCHRONOUS_FILES -> countOpenEnds(1);
        case ASYNCHRONOUS_SOCKETS -> countOpenEnds(run.io().isModelled() ? 0 : 1);
        case REFERENCES -> CallHooks.listening = true;
        case CHANCE -> run.scheduler.gaps.add(Gap.CHANCE);
        case IDENTITY_HASHES -> run.scheduler.gaps.add(Gap.IDENTITY_HASHES);
        case SERIALIZABLE_REFERENCES ->
            run.scheduler.gaps.add(Gap.OPAQUE_CALLS, "a serializable method reference");
        default -> {}
      }
    }
  }

  /** Whether the JDK's own threads may have completed the run's input or output. */
  boolean hasStrayCompletions() {
    return run.globals.has(Global.ASYNCHRONOUS_FILES)
        || run.globals.has(Global.ASYNCHRONOUS_SOCKETS) && !run.io().isModelled();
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
    return run.hasPeersOutside()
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

  /** A thread of the JVM may react to a collection that has just ended. */
  void expectAftermath() {
    watch();
    activeUntil = System.nanoTime() + AFTERMATH_NANOS;
  }
}
