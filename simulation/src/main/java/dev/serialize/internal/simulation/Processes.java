package dev.serialize.internal.simulation;

import dev.serialize.internal.bridge.Gate;
import dev.serialize.internal.bridge.Internals;
import dev.serialize.internal.model.Task;
import dev.serialize.internal.model.Watches;
import dev.serialize.internal.runtime.RunAccess;
import dev.serialize.internal.text.Text;
import java.time.Duration;
import java.util.function.Consumer;
import java.util.function.Function;

/** Makes processes of threads, and checks what they ask of the process queue. */
public final class Processes {
  /** Times must fit in a long of nanoseconds with room to spare. */
  private static final Duration LONGEST = Duration.ofDays(36_500);

  /** The code of a process. */
  public interface Code {
    void run() throws Exception;
  }

  private Processes() {}

  public static void requireAgent() {
    try {
      Gate.controlled();
    } catch (NoClassDefFoundError noBridge) {
      throw new IllegalStateException(
          "a simulation needs Serialize: run it with 'serialize run', under the agent, or in an @Interleaved test");
    }
  }

  public static <T> T with(Function<RunAccess, T> action) {
    requireAgent();
    return RunAccess.apply(action);
  }

  public static void run(Consumer<RunAccess> action) {
    with(
        access -> {
          action.accept(access);
          return access;
        });
  }

  public static <T extends Watches.Watch> T watch(Function<RunAccess, T> factory) {
    return with(
        access -> {
          T watch = factory.apply(access);
          access.add(watch);
          return watch;
        });
  }

  /** Returns a passive process. */
  public static Thread create(String name, Code code) {
    run(RunAccess::task);
    Thread thread = new Thread(new Unchecked(code), name);
    thread.setDaemon(true);
    // A start from here is no switch point, so the thread has not begun when it is enlisted.
    thread.start();
    run(access -> access.scheduler.processes.enlist(access.taskOf(thread)));
    return thread;
  }

  private record Unchecked(Code code) implements Runnable {
    @Override
    public void run() {
      try {
        code.run();
      } catch (Exception e) {
        throw Internals.rethrow(e);
      }
    }
  }

  @SuppressWarnings("ThreadPriorityCheck") // With the option 'priorities', they bind.
  public static void raise(String event, Runnable handler) {
    run(RunAccess::task);
    Thread thread = new Thread(handler, event);
    thread.setDaemon(true);
    thread.setPriority(Thread.MAX_PRIORITY);
    thread.start();
  }

  public static void hold(Duration time) {
    run(
        access -> {
          Task task = process(access, "hold");
          if (time.isNegative()) {
            throw new IllegalArgumentException(
                name(task) + " cannot hold for a negative time, " + time);
          }
          access.scheduler.processes.hold(
              task,
              future(access, task, time.plusNanos(access.scheduler.clock.now()), "hold until"));
        });
  }

  public static void passivate() {
    run(access -> access.scheduler.processes.passivate(process(access, "passivate")));
  }

  public static void activate(Thread thread, Duration time) {
    run(
        access -> {
          Task task = access.taskOf(thread);
          access.scheduler.processes.activate(task, future(access, task, time, "be activated at"));
        });
  }

  public static void cancel(Thread thread) {
    run(
        access -> {
          Task task = access.taskOf(thread);
          if (task == access.task()) {
            access.scheduler.processes.passivate(task);
          } else {
            access.scheduler.processes.cancel(task);
          }
        });
  }

  public static void runUntil(Duration time) {
    run(
        access -> {
          Task task = access.task();
          // The steps that set the run up have taken a little time, which is no error.
          boolean justPast = !task.isProcess() && !time.isNegative();
          long now = access.scheduler.clock.now();
          long end =
              justPast && time.compareTo(Duration.ofNanos(now)) < 0
                  ? now
                  : future(access, task, time, "run until");
          access.scheduler.processes.direct(task);
          access.scheduler.processes.hold(task, end);
          // The processes that are due at that very time come first.
          access.scheduler.processes.hold(task, end);
        });
  }

  public static void step() {
    run(
        access -> {
          access.scheduler.processes.direct(access.task());
          access.scheduler.processes.awaitStep(access.task());
        });
  }

  public static long positive(Duration time, String what) {
    if (time.isNegative() || time.isZero() || time.compareTo(LONGEST) > 0) {
      throw new IllegalArgumentException(
          what + " must be above 0 and at most 100 years, not " + time);
    }
    return time.toNanos();
  }

  private static long future(RunAccess access, Task task, Duration time, String action) {
    Duration now = Duration.ofNanos(access.scheduler.clock.now());
    if (time.compareTo(now) < 0 || time.compareTo(LONGEST) > 0) {
      throw new IllegalArgumentException(
          name(task)
              + " cannot "
              + action
              + " "
              + time
              + (time.compareTo(now) < 0
                  ? ", which is in the past: it is " + now
                  : ", beyond 100 years"));
    }
    return time.toNanos();
  }

  private static Task process(RunAccess access, String action) {
    Task task = access.task();
    if (!task.isProcess()) {
      throw new IllegalStateException(
          name(task) + " cannot " + action + ", since it is no process; a thread sleeps or waits");
    }
    return task;
  }

  private static String name(Task task) {
    return (task.isProcess() ? "process " : "thread ") + Text.quote(task.name());
  }
}
