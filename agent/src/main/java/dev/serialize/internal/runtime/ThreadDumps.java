package dev.serialize.internal.runtime;

import dev.serialize.internal.bridge.GroupHooks;
import dev.serialize.internal.bridge.Internals;
import dev.serialize.internal.jdk.JdkAccess;
import dev.serialize.internal.jdk.JdkName;
import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Shadow;
import dev.serialize.internal.model.Site;
import dev.serialize.internal.model.Synchronizer;
import dev.serialize.internal.model.Task;
import java.lang.invoke.MethodHandle;
import java.lang.management.ThreadInfo;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.locks.AbstractOwnableSynchronizer;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Answers from the model what watchdogs and leak checks ask of the JVM: lists of threads, stacks,
 * locks and deadlocks.
 */
final class ThreadDumps implements GroupHooks.Handler {
  // The bits of a thread's state, as JVM TI defines them.
  private static final int RUNNABLE = 0x4;
  private static final int WAITING = 0x10;
  private static final int TIMED_WAITING = 0x20;
  private static final int BLOCKED = 0x400;

  @Override
  public List<Thread> alive() {
    return look(Run.current).stream().map(task -> task.thread).toList();
  }

  /** The switch point before a look at all threads. Returns those that the JVM would list. */
  private static List<Task> look(Run run) {
    Site site = run.armed(Op.INSPECT);
    Task caller = run.task(site);
    run.scheduler.threads.inspect(caller, caller.self, true, site);
    return run.scheduler.threads.all().stream()
        .filter(task -> !task.hasEnded() && !task.isJvm() && !task.isVirtual)
        .toList();
  }

  @Override
  public StackTraceElement @Nullable [] stack(Thread thread) {
    Task task = Run.current.taskOf(thread);
    return task == null ? null : stack(Run.current, task);
  }

  private static StackTraceElement[] stack(Run run, Task task) {
    List<StackTraceElement> frames = new ArrayList<>();
    if (!task.hasEnded()) {
      run.switcher.visit(task, () -> frames.addAll(List.of(new Throwable().getStackTrace())));
    }
    // A hook has stood in for the JDK's method in which the thread waits.
    if (task.isDormant() && !frames.isEmpty()) {
      switch (task.op) {
        case SLEEP -> frames.add(0, nativeFrame("java.lang.Thread", "sleep"));
        case WAKE, JOIN -> frames.add(0, nativeFrame("java.lang.Object", "wait"));
        case PARK -> frames.add(0, nativeFrame("jdk.internal.misc.Unsafe", "park"));
        default -> {}
      }
    }
    return frames.toArray(new StackTraceElement[0]);
  }

  private static StackTraceElement nativeFrame(String type, String method) {
    String file = type.substring(type.lastIndexOf('.') + 1) + ".java";
    return new StackTraceElement(null, "java.base", null, type, method, file, -2);
  }

  @Override
  public @Nullable Object manage(String call, Object[] arguments) {
    Run run = Run.current;
    List<Task> alive = look(run);
    if (JdkName.BEAN_THREADS.is(call)) {
      return alive.stream().map(task -> task.thread).toArray(Thread[]::new);
    } else if (JdkName.BEAN_INFO.is(call)) {
      ThreadInfo[] infos =
          infos(run, alive, (long[]) arguments[0], false, false, (Integer) arguments[1]);
      System.arraycopy(infos, 0, arguments[2], 0, infos.length);
      return null;
    } else if (JdkName.BEAN_DUMP.is(call)) {
      return infos(
          run,
          alive,
          (long[]) arguments[0],
          (Boolean) arguments[1],
          (Boolean) arguments[2],
          (Integer) arguments[3]);
    } else if (JdkName.BEAN_DEADLOCKS.is(call)) {
      return deadlocked(run, alive, call.contains("Monitor"));
    } else if (JdkName.BEAN_COUNT.is(call)) {
      return count(run, alive, call);
    } else if (arguments[0] instanceof long[] ids) {
      Arrays.setAll((long[]) arguments[1], i -> processorTime(run, alive, ids[i]));
      return null;
    }
    return processorTime(run, alive, (Long) arguments[0]);
  }

  private static Object count(Run run, List<Task> alive, String call) {
    if (call.contains("Total")) {
      return run.scheduler.threads.all().stream()
          .filter(task -> !task.isJvm() && !task.isVirtual)
          .count();
    }
    return call.contains("Peak")
        ? run.scheduler.threads.peak()
        : (int) alive.stream().filter(task -> task.daemon || !call.contains("Daemon")).count();
  }

  /** The id 0 stands for the calling thread, which may loop until its time has grown. */
  private static long processorTime(Run run, List<Task> alive, long id) {
    Task caller = run.running.task;
    caller.processorTime += 1000;
    Task task = id == 0 ? caller : withId(run, alive, id);
    return task == null ? -1 : task.processorTime;
  }

  private static @Nullable Task withId(Run run, List<Task> alive, long id) {
    return alive.stream()
        .filter(task -> ThreadHandler.id(run, task.self) == id)
        .findAny()
        .orElse(null);
  }

  private static ThreadInfo[] infos(
      Run run,
      List<Task> alive,
      long @Nullable [] ids,
      boolean monitors,
      boolean synchronizers,
      int depth) {
    ThreadInfo[] infos = new ThreadInfo[ids == null ? alive.size() : ids.length];
    for (int i = 0; i < infos.length; i++) {
      Task task = ids == null ? alive.get(i) : withId(run, alive, ids[i]);
      if (task != null) {
        StackTraceElement[] stack = depth == 0 ? new StackTraceElement[0] : stack(run, task);
        infos[i] =
            info(
                run,
                task,
                depth < 0 || depth >= stack.length ? stack : Arrays.copyOf(stack, depth),
                held(run, task, lock -> monitors && lock.owner() == task),
                held(
                    run,
                    task,
                    lock ->
                        synchronizers
                            && lock.synchronizer != null
                            && lock.synchronizer.owner() == task.thread));
      }
    }
    return infos;
  }

  private static Object[] held(Run run, Task task, Predicate<Shadow> test) {
    Object[] locks = task.locks.stream().filter(test).distinct().map(lock -> lock.object).toArray();
    Arrays.stream(locks).forEach(run.shadows::expose);
    return locks;
  }

  private static ThreadInfo info(
      Run run, Task task, StackTraceElement[] stack, Object[] monitors, Object[] synchronizers) {
    int state =
        switch (task.state()) {
          case BLOCKED -> BLOCKED;
          case WAITING -> WAITING;
          case TIMED_WAITING -> TIMED_WAITING;
          default -> RUNNABLE;
        };
    Object lock =
        state == RUNNABLE
            ? null
            : task.op == Op.PARK
                ? LockSupport.getBlocker(task.thread)
                : task.target == null ? null : task.target.object;
    if (lock != null) {
      run.shadows.expose(lock);
    }
    Task owner = lock == null ? null : owner(run, task);
    // The model does not know in which frame a monitor was entered.
    int[] depths = new int[monitors.length];
    Arrays.fill(depths, -1);
    MethodHandle create = JdkAccess.method(JdkName.NEW_THREAD_INFO);
    ThreadInfo info =
        (ThreadInfo)
            invoke(
                create,
                task.thread,
                state,
                lock,
                owner == null ? null : owner.thread,
                0L,
                -1L,
                0L,
                -1L,
                stack,
                monitors,
                depths,
                synchronizers);
    Internals.putLong(info, JdkAccess.offset(JdkName.INFO_ID), ThreadHandler.id(run, task.self));
    Internals.putLong(
        info,
        JdkAccess.offset(JdkName.INFO_OWNER_ID),
        owner == null ? -1 : ThreadHandler.id(run, owner.self));
    return info;
  }

  private static Object invoke(MethodHandle handle, @Nullable Object... arguments) {
    try {
      return handle.invokeWithArguments(arguments);
    } catch (Throwable e) {
      throw Internals.rethrow(e);
    }
  }

  /** The thread that alone holds the lock for which the task waits. */
  private static @Nullable Task owner(Run run, Task task) {
    if (task.op != Op.PARK) {
      return task.state() == Thread.State.RUNNABLE || task.target == null
          ? null
          : task.target.owner();
    }
    Synchronizer lock =
        task.isDormant()
                && LockSupport.getBlocker(task.thread) instanceof AbstractOwnableSynchronizer sync
            ? JdkSynchronizer.of(sync)
            : null;
    Thread owner = lock == null ? null : lock.owner();
    return owner == null ? null : run.taskOf(owner);
  }

  private static Thread @Nullable [] deadlocked(Run run, List<Task> alive, boolean monitorsOnly) {
    List<Thread> found = new ArrayList<>();
    for (Task first : alive) {
      Task task = first;
      for (int i = 0; task != null && i < alive.size() && (i == 0 || task != first); i++) {
        boolean counts = task.op == Op.PARK ? !monitorsOnly : task.state() == Thread.State.BLOCKED;
        task = counts ? owner(run, task) : null;
      }
      if (task == first) {
        first.isKnownDeadlocked = true;
        found.add(first.thread);
      }
    }
    return found.isEmpty() ? null : found.toArray(new Thread[0]);
  }
}
