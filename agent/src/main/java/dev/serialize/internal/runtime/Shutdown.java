package dev.serialize.internal.runtime;

import dev.serialize.internal.model.Diagnosis;
import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Scheduler;
import dev.serialize.internal.model.Site;
import dev.serialize.internal.model.Task;
import dev.serialize.internal.model.Threads;
import dev.serialize.internal.text.Text;
import dev.serialize.internal.world.JdkWorker;
import java.io.File;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/** The end of a run's JVM: its shutdown hooks, which run under control, and then the halt. */
final class Shutdown {
  /** Model time that the threads of a test get to end by themselves. */
  private static final long GRACE_NANOS = 1_000_000_000;

  boolean awaitsThreads = true;

  /** Whether an exit with status 0 is a pass. */
  boolean mayExit = true;

  /** By lineage: the threads of a test that end if none is preempted. Null if that is not known. */
  @Nullable LongPredicate meantToEnd;

  /** Whether the run's verdict depends on that. */
  boolean hasStranded;

  /** The files that are to be deleted on exit. */
  final List<File> doomed = new ArrayList<>(0);

  private final Run run;
  private final List<Thread> hooks = new ArrayList<>(0);
  private boolean begun;
  int status;

  Shutdown(Run run) {
    this.run = run;
  }

  void add(Thread hook) {
    requireNotBegun();
    if (hook.isAlive() || indexOf(hook) >= 0) {
      throw new IllegalArgumentException(
          hook.isAlive() ? "Hook already running" : "Hook previously registered");
    }
    hooks.add(hook);
  }

  boolean remove(Thread hook) {
    requireNotBegun();
    int index = indexOf(hook);
    if (index >= 0) {
      hooks.remove(index);
    }
    return index >= 0;
  }

  private int indexOf(Thread hook) {
    for (int i = 0; i < hooks.size(); i++) {
      if (hooks.get(i) == hook) {
        return i;
      }
    }
    return -1;
  }

  private void requireNotBegun() {
    if (begun) {
      throw new IllegalStateException("Shutdown in progress");
    }
  }

  /** The main thread has ended. It now waits for the others, and then shuts down. */
  void afterMain(ProgramThread main) {
    mayExit = true;
    Threads threads = run.scheduler.threads;
    if (threads.all().size() > 1 || !hooks.isEmpty()) {
      main.task = threads.becomeJvm(main.task);
      threads.awaitShutdown(
          main.task, awaitsThreads ? Scheduler.FOREVER : run.plan.rules().stall() + GRACE_NANOS);
      if (!awaitsThreads) {
        failIfStranded();
      }
      List<String> left =
          awaitsThreads
              ? List.of()
              : threads.all().stream()
                  .filter(task -> !task.hasEnded() && !task.isJvm() && !isSharedWorker(task))
                  // Nothing has waited for a daemon, which may be about to end.
                  .filter(task -> !task.daemon || !task.isEnabled())
                  .map(task -> Text.quote(task.name()))
                  .toList();
      if (!left.isEmpty() && threads.all().stream().noneMatch(task -> task.op == Op.BEGIN)) {
        run.warnings.put(
            "left behind",
            "the test left "
                + (left.size() == 1 ? "a thread" : "threads")
                + " behind: "
                + Text.shorten(String.join(", ", left), 300));
      }
    }
    exit(main.task, 0, true, Site.NONE);
  }

  /**
   * Many a test never stops its threads, which is only untidy. But a thread that ends in one order
   * and waits for ever in another has missed its signal.
   */
  private void failIfStranded() {
    List<Task> all = run.scheduler.threads.all();
    List<Task> stranded = new ArrayList<>(0);
    for (Task task : all) {
      if (task.hasEnded() || task.isJvm()) {
        continue;
      }
      if (task.isEnabled() || task.hasTimer() || run.isWokenByItself(task)) {
        return;
      } else if (!task.daemon
          && (task.op == Op.PARK || task.op == Op.WAKE)
          && task.place().inProgram) {
        stranded.add(task);
      }
    }
    hasStranded = !stranded.isEmpty();
    LongPredicate meant = meantToEnd;
    if (meant != null && hasStranded) {
      stranded.removeIf(task -> !meant.test(task.lineage));
      if (!stranded.isEmpty()) {
        throw run.scheduler.end(new Diagnosis(all).stuck(stranded::contains).afterTest());
      }
    }
  }

  /** However the run has ended, so that the next does not find them. A JVM takes the last first. */
  void deleteFiles() {
    for (int i = doomed.size() - 1; i >= 0; i--) {
      doomed.get(i).delete();
    }
  }

  private static boolean isSharedWorker(Task task) {
    return task.thread instanceof JdkWorker
        || task.isDispatcher()
        || task.name().startsWith("ForkJoinPool.commonPool")
        || task.name().startsWith("CompletableFutureDelay");
  }

  /** Does not return. */
  void exit(Task task, int code, boolean runHooks, Site site) {
    if (runHooks) {
      if (begun || !hooks.isEmpty()) {
        run.scheduler.perform(task, Op.HALT, null, code, site);
      }
      while (begun) {
        // As in a JVM, a second exit never returns.
        run.scheduler.threads.consumeInterrupt(task);
        run.scheduler.parking.park(task, null, false, Scheduler.FOREVER, Site.NONE);
      }
      if (!hooks.isEmpty()) {
        begun = true;
        run.running.runProgramCode(this::runHooks);
        run.task();
      }
    }
    status = code;
    throw run.scheduler.threads.halt(task, code, site, !mayExit);
  }

  @SuppressWarnings("ThreadJoinLoop") // An interrupt is dropped, as the JVM drops it.
  private void runHooks() {
    for (Thread hook : hooks) {
      hook.start();
    }
    for (Thread hook : hooks) {
      while (true) {
        try {
          hook.join();
          break;
        } catch (InterruptedException ignored) {
          // The JVM goes on waiting too.
        }
      }
    }
  }
}
