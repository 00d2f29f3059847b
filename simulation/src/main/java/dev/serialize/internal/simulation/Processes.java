package dev.serialize.internal.simulation;

import dev.serialize.internal.bridge.Gate;
import dev.serialize.internal.bridge.Internals;
import dev.serialize.internal.model.Task;
import dev.serialize.internal.model.Watches;
import dev.serialize.internal.runtime.Inside;
import dev.serialize.internal.text.Text;
import java.time.Duration;
import java.util.function.Consumer;
import java.util.function.Function;

/** Makes processes of threads, and checks what they ask of the agenda. */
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

  public static <T> T with(Function<Inside, T> action) {
    requireAgent();
    return Inside.apply(action);
  }

  public static void run(Consumer<Inside> action) {
    with(
        inside -> {
          action.accept(inside);
          return inside;
        });
  }

  public static <T extends Watches.Watch> T watch(Function<Inside, T> factory) {
    return with(
        inside -> {
          T watch = factory.apply(inside);
          inside.add(watch);
          return watch;
        });
  }

  /** Returns a passive process. */
  public static Thread create(String name, Code code) {
    run(Inside::task);
    Thread thread = new Thread(new Life(code), name);
    thread.setDaemon(true);
    // A start from here is no switch point, so the thread has not begun when it is enlisted.
    thread.start();
    run(inside -> inside.scheduler.agenda.enlist(inside.taskOf(thread)));
    return thread;
  }

  private record Life(Code code) implements Runnable {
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
    run(Inside::task);
    Thread thread = new Thread(handler, event);
    thread.setDaemon(true);
    thread.setPriority(Thread.MAX_PRIORITY);
    thread.start();
  }

  public static void hold(Duration time) {
    run(
        inside -> {
          Task task = process(inside, "hold");
          if (time.isNegative()) {
            throw new IllegalArgumentException(
                name(task) + " cannot hold for a negative time, " + time);
          }
          inside.scheduler.agenda.hold(
              task,
              future(inside, task, time.plusNanos(inside.scheduler.clock.now()), "hold until"));
        });
  }

  public static void passivate() {
    run(inside -> inside.scheduler.agenda.passivate(process(inside, "passivate")));
  }

  public static void activate(Thread thread, Duration time) {
    run(
        inside -> {
          Task task = inside.taskOf(thread);
          inside.scheduler.agenda.activate(task, future(inside, task, time, "be activated at"));
        });
  }

  public static void cancel(Thread thread) {
    run(
        inside -> {
          Task task = inside.taskOf(thread);
          if (task == inside.task()) {
            inside.scheduler.agenda.passivate(task);
          } else {
            inside.scheduler.agenda.cancel(task);
          }
        });
  }

  public static void runUntil(Duration time) {
    run(
        inside -> {
          Task task = inside.task();
          // The steps that set the run up have taken a little time, which is no error.
          boolean justPast = !task.isProcess() && !time.isNegative();
          long now = inside.scheduler.clock.now();
          long end =
              justPast && time.compareTo(Duration.ofNanos(now)) < 0
                  ? now
                  : future(inside, task, time, "run until");
          inside.scheduler.agenda.direct(task);
          inside.scheduler.agenda.hold(task, end);
          // The processes that are due at that very time come first.
          inside.scheduler.agenda.hold(task, end);
        });
  }

  public static void step() {
    run(
        inside -> {
          inside.scheduler.agenda.direct(inside.task());
          inside.scheduler.agenda.awaitStep(inside.task());
        });
  }

  public static long positive(Duration time, String what) {
    if (time.isNegative() || time.isZero() || time.compareTo(LONGEST) > 0) {
      throw new IllegalArgumentException(
          what + " must be above 0 and at most 100 years, not " + time);
    }
    return time.toNanos();
  }

  private static long future(Inside inside, Task task, Duration time, String action) {
    Duration now = Duration.ofNanos(inside.scheduler.clock.now());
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

  private static Task process(Inside inside, String action) {
    Task task = inside.task();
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
