package dev.serialize.internal.runtime;

import dev.serialize.internal.bridge.AccessHooks;
import dev.serialize.internal.bridge.Gate;
import dev.serialize.internal.model.Scheduler;
import dev.serialize.internal.model.Task;
import dev.serialize.internal.model.Watches;
import dev.serialize.internal.text.Text;
import dev.serialize.internal.watch.Evaluator;
import dev.serialize.internal.watch.ProbeFile;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What code that the program calls, such as the simulation API, may do with the run. */
public final class RunAccess {
  public final Scheduler scheduler;

  private final Run run;
  private @Nullable WatchEvaluator evaluator;

  RunAccess(Run run) {
    this.run = run;
    scheduler = run.scheduler;
  }

  /** Applies an action with the hooks standing aside. Throws if the caller is not under control. */
  public static <T> T apply(Function<RunAccess, T> action) {
    if (!Gate.controlled()) {
      throw new IllegalStateException(
          Gate.evaluating() != null
              ? "an invariant or a probe may only look"
              : "this thread is not in a run of Serialize");
    }
    Gate.beginQuiet();
    try {
      Run.current.task();
      return action.apply(new RunAccess(Run.current));
    } finally {
      Gate.endQuiet();
    }
  }

  /** The model time, which an invariant or a probe may ask for too. */
  public static long now() {
    Gate.Evaluation evaluator = Gate.evaluating();
    return evaluator != null ? evaluator.time() : apply(access -> access.scheduler.clock.now());
  }

  /** The caller's task. Unwinds it if the run is over. */
  public Task task() {
    return run.task();
  }

  public Task taskOf(Thread thread) {
    Task task = run.taskOf(thread);
    if (task == null) {
      throw new IllegalStateException(Text.quote(thread.getName()) + " belongs to another run");
    }
    return task;
  }

  /** Lets it look at the rest of the run, also between the plain writes of a lone thread. */
  public void add(Watches.Watch watch) {
    scheduler.watches.add(watch);
    AccessHooks.watching |= scheduler.rules.plainPoints();
  }

  public long seed() {
    return run.seed();
  }

  public Evaluator evaluator() {
    if (evaluator == null) {
      evaluator = new WatchEvaluator(run);
    }
    return evaluator;
  }

  /** Where this run's probes are to be written, or null. */
  public @Nullable ProbeFile probeFile() {
    return run.probeFile;
  }
}
