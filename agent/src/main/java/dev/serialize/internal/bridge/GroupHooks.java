package dev.serialize.internal.bridge;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What the JVM tells of all its threads. It knows no fiber, and no monitor of the model. */
public final class GroupHooks {
  /** The agent's side. */
  public interface Handler {
    /** The run's platform threads that have not ended. */
    List<Thread> alive();

    /** Null if the thread has not been started in this run. */
    StackTraceElement @Nullable [] stack(Thread thread);

    /** The answer of one of the calls by which the {@code ThreadMXBean} asks the JVM. */
    @Nullable Object manage(String call, Object[] arguments);
  }

  @SuppressWarnings("NullAway.Init")
  public static Handler handler;

  private GroupHooks() {}

  public static int activeCount() {
    return activeCount(Thread.currentThread().getThreadGroup());
  }

  public static int activeCount(ThreadGroup group) {
    return Gate.controlled() ? members(group).size() : group.activeCount();
  }

  public static int enumerate(Thread[] into) {
    return enumerate(Thread.currentThread().getThreadGroup(), into);
  }

  public static int enumerate(ThreadGroup group, Thread[] into) {
    return enumerate(group, into, true);
  }

  public static int enumerate(ThreadGroup group, Thread[] into, boolean recurse) {
    if (!Gate.controlled()) {
      return group.enumerate(into, recurse);
    }
    int count = 0;
    for (Thread thread : members(group)) {
      if (count < into.length && (recurse || thread.getThreadGroup() == group)) {
        into[count++] = thread;
      }
    }
    return count;
  }

  public static void interrupt(ThreadGroup group) {
    if (!Gate.controlled()) {
      group.interrupt();
      return;
    }
    for (Thread thread : members(group)) {
      thread.interrupt();
    }
  }

  public static Map<Thread, StackTraceElement[]> getAllStackTraces() {
    if (!Gate.controlled()) {
      return Thread.getAllStackTraces();
    }
    Map<Thread, StackTraceElement[]> traces = new HashMap<>();
    for (Thread thread : members(null)) {
      traces.put(thread, thread.getStackTrace());
    }
    return traces;
  }

  public static StackTraceElement[] stack(StackTraceElement[] real, Thread thread) {
    if (thread == Thread.currentThread() || !Gate.enter()) {
      return real;
    }
    try {
      StackTraceElement[] stack = handler.stack(thread);
      return stack == null ? real : stack;
    } finally {
      Gate.leave();
    }
  }

  public static @Nullable Object managed(@Nullable Object real, String call, Object[] arguments) {
    if (!Gate.enter()) {
      return real;
    }
    try {
      return handler.manage(call, arguments);
    } finally {
      Gate.leave();
    }
  }

  private static List<Thread> members(@Nullable ThreadGroup group) {
    Gate.depth = 1;
    try {
      List<Thread> members = new ArrayList<>();
      for (Thread thread : handler.alive()) {
        if (group == null || group.parentOf(thread.getThreadGroup())) {
          members.add(thread);
        }
      }
      return members;
    } finally {
      Gate.leave();
    }
  }
}
