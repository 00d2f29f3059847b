package dev.serialize.internal.bridge;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Thread groups and the list of all threads, of which the JVM knows no fiber. */
public final class GroupHooks {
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

  private static List<Thread> members(@Nullable ThreadGroup group) {
    Gate.depth = 1;
    try {
      List<Thread> members = new ArrayList<>();
      for (Thread thread : ThreadHooks.handler.alive()) {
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
