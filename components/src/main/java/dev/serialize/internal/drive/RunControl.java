package dev.serialize.internal.drive;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.bridge.Gate;
import dev.serialize.internal.bytecode.ClassFiles;
import dev.serialize.internal.bytecode.ControlFlow;
import dev.serialize.internal.model.Ending;
import dev.serialize.internal.model.Frames;
import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Order;
import dev.serialize.internal.model.RunOver;
import dev.serialize.internal.model.Scheduler;
import dev.serialize.internal.model.Site;
import dev.serialize.internal.model.Task;
import dev.serialize.internal.runtime.Run;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.tree.ClassNode;

/** The way from a driver inside a run to that run's model. */
public final class RunControl {
  private static final Map<Site, Boolean> ENDLESS = new HashMap<>();

  private final Run run = requireNonNull(Run.published(), "this class must run under Serialize");
  public final Scheduler scheduler = run.scheduler;

  /** The thread that the driver runs on. */
  public final Task self = scheduler.current();

  /** Does something that is none of the program's business, and so may use the model. */
  public <T extends @Nullable Object> T quietly(Supplier<T> work) {
    Gate.beginQuiet();
    try {
      if (scheduler.ending() != null) {
        throw scheduler.end(requireNonNull(scheduler.ending()));
      }
      return work.get();
    } finally {
      Gate.endQuiet();
    }
  }

  public void quiet(Runnable work) {
    quietly(
        () -> {
          work.run();
          return work;
        });
  }

  /** Makes this the run's failure, however it goes on. */
  public void blame(Ending failure) {
    run.blame(failure);
  }

  /** What a thread did before it released, one that acquires later reads, and not a stale value. */
  public void orderMemory(Order order) {
    quiet(() -> run.orderMemory(order));
  }

  public void warn(String warning) {
    run.warnings.put(warning, warning);
  }

  /** Ends the run, and returns what the caller must throw. */
  public RunOver end(Ending how) {
    return quietly(() -> scheduler.end(how));
  }

  /** A switch point at which the running thread stays enabled, and that is no busy wait. */
  public void giveWay() {
    quiet(
        () -> {
          scheduler.spins.changed(scheduler.current());
          scheduler.threads.giveWay(scheduler.current(), Op.YIELD, Site.NONE);
        });
  }

  /** Starts a thread, and returns its task. */
  public Task start(Thread thread) {
    thread.start();
    List<Task> all = scheduler.threads.all();
    return all.get(all.size() - 1);
  }

  /** For a driver's {@code catch (Throwable)}, which the rewriter has not seen. */
  public static void passOn(Throwable thrown) {
    if (thrown instanceof RunOver
        || thrown instanceof OutOfMemoryError
        || thrown instanceof VerifyError) {
      throw (Error) thrown;
    }
  }

  /** Whether the task is in a loop that its code gives it no way to leave. */
  public static boolean loopsForEver(Task task) {
    ClassLoader loader = task.thread.getContextClassLoader();
    return task.op == Op.LOOP
        && loader != null
        && ENDLESS.computeIfAbsent(
            task.site,
            site -> {
              ClassNode type = new ClassFiles(loader).find(site.className);
              return type != null && ControlFlow.isEndless(type, site.line);
            });
  }

  /** The exception, and the innermost place in the program that it came from. */
  public static String describe(Throwable thrown) {
    String place = placeOf(thrown);
    return thrown + (place.isEmpty() ? "" : " at " + place);
  }

  /** That place alone; empty if there is none. */
  public static String placeOf(Throwable thrown) {
    return Arrays.stream(thrown.getStackTrace())
        .filter(Frames::isProgram)
        .findFirst()
        .map(Frames::place)
        .orElse("");
  }
}
