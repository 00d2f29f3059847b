package dev.serialize.internal.bridge;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Says whether the calling thread is under control. One thread of a run executes at a time, and the
 * engine's hand-over orders their accesses to these fields; any other thread only ever finds that
 * it is not the holder.
 */
public final class Gate {
  /** The thread of the run that executes now. */
  public static @Nullable Thread holder;

  /** Above 0 while the holder is in the agent or in the JDK's once-only work: hooks stand aside. */
  public static int depth;

  /** The site of a call that is about to reach a hook through the JDK's code, or 0. */
  public static int armed;

  /** A thread outside the run that has executed the program's code. */
  public static @Nullable Thread stranger;

  /** Set by each method of a class whose source has changed, if the user has asked about those. */
  public static boolean hasRunChange;

  /** The threads that were stuck when their runs were given up. */
  private static volatile Thread[] lost = {};

  /** What the hooks consult while an invariant or a probe runs, in place of their handlers. */
  public interface Evaluation {
    long time();

    /** These two call {@link #giveUp} if the code would have to wait. */
    void needMonitor(Object object);

    void beforeCall(Object receiver, int site);

    /** Takes null for a static field, with the number of its class as the index. */
    void beforeRead(@Nullable Object object, int index, int site);

    /** Does not return. */
    void giveUp();
  }

  public static @Nullable Evaluation evaluation;

  private Gate() {}

  /** Null unless the calling thread is running an invariant or a probe. */
  public static @Nullable Evaluation evaluating() {
    return evaluation != null && Thread.currentThread() == holder && depth == 1 ? evaluation : null;
  }

  public static boolean controlled() {
    return Thread.currentThread() == holder && depth == 0;
  }

  public static void arm(int site) {
    if (controlled()) {
      armed = site;
    }
  }

  public static void beginQuiet() {
    if (Thread.currentThread() == holder) {
      depth++;
    }
  }

  public static void endQuiet() {
    if (Thread.currentThread() == holder) {
      depth--;
    }
  }

  /** If this returns true the caller goes to its handler, and must {@link #leave} afterwards. */
  static boolean enter() {
    if (controlled()) {
      depth = 1;
      return true;
    }
    return false;
  }

  /** As {@link #enter()}, for an operation at a site. The program's sites are positive. */
  static boolean enter(int site) {
    if (enter()) {
      return true;
    }
    Thread thread = Thread.currentThread();
    if (site > 0 && thread != holder) {
      holdIfLost();
      if (holder != null && !looksOn(thread)) {
        stranger = thread;
      }
    }
    return false;
  }

  /** Takes the gate from its holder, which is stuck, so that other runs can be made. */
  public static void loseHolder() {
    Thread thread = holder;
    if (thread != null) {
      Thread[] more = Arrays.copyOf(lost, lost.length + 1);
      more[lost.length] = thread;
      lost = more;
    }
    holder = null;
  }

  /** A thread that comes back after its run was given up must not disturb a later one. */
  public static void holdIfLost() {
    for (Thread thread : lost) {
      while (thread == Thread.currentThread()) {
        Internals.park(1_000_000_000);
        Thread.interrupted();
      }
    }
  }

  static void leave() {
    depth = 0;
  }

  /** Finalizers, cleaning actions and JMX clients look on from outside, as they do in any JVM. */
  private static boolean looksOn(Thread thread) {
    return isCollector(thread) || thread.getName().startsWith("RMI ");
  }

  public static boolean isCollector(Thread thread) {
    return thread.getName().equals("Finalizer") || thread.getName().contains("Cleaner");
  }
}
