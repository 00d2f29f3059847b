package dev.serialize.internal.engine;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.bridge.Internals;
import dev.serialize.internal.bridge.ThreadHooks;
import dev.serialize.internal.jdk.JdkAccess;
import dev.serialize.internal.jdk.JdkName;
import java.lang.invoke.MethodHandle;

/** The private parts of {@code Thread} that the JVM would use as it starts and ends one. */
public final class ThreadInternals {
  // The values of threadStatus, as JVM TI defines them.
  private static final int RUNNABLE = 5;
  private static final int TERMINATED = 2;

  private static final long INTERRUPTED = JdkAccess.offset(JdkName.INTERRUPT_FLAG);
  private static final long CONTAINER = offsetIfAny(JdkName.THREAD_CONTAINER);

  /** In later releases the status is in an object of its own. */
  private static final long HOLDER = offsetIfAny(JdkName.THREAD_HOLDER);

  private static final long STATUS = JdkAccess.offset(JdkName.THREAD_STATUS);
  private static final long TASK = JdkAccess.offset(JdkName.THREAD_TASK);
  private static final long STACK_SIZE = JdkAccess.offset(JdkName.STACK_SIZE);

  /** What a JVM gives a thread that does not ask. */
  private static final long USUAL_STACK = 1 << 20;

  private static final MethodHandle EXIT = JdkAccess.method(JdkName.THREAD_EXIT);

  private ThreadInternals() {}

  /** Must come before {@code Thread} is rewritten. */
  public static void install() {
    ThreadHooks.start0 = JdkAccess.method(JdkName.THREAD_START0);
  }

  /** Makes a second {@code start} fail, and returns whether the thread was interrupted before. */
  public static boolean markStarted(Thread thread) {
    Internals.putInt(statusHolder(thread), STATUS, RUNNABLE);
    return clearInterrupt(thread);
  }

  /** Whether the thread has asked for a stack that a fiber, which runs on its host's, may lack. */
  public static boolean needsOwnStack(Thread thread) {
    return Internals.getLong(statusHolder(thread), STACK_SIZE) > USUAL_STACK;
  }

  /** Rewritten code has larger frames, and the agent's own come on top of them. */
  public static void enlargeStack(Thread thread) {
    long asked = Internals.getLong(statusHolder(thread), STACK_SIZE);
    if (asked > 0 && asked < Integer.MAX_VALUE) {
      Internals.putLong(statusHolder(thread), STACK_SIZE, 2 * asked + USUAL_STACK);
    }
  }

  /** The {@code Runnable} that the thread was made with, or else the thread itself. */
  public static Object task(Thread thread) {
    Object task = Internals.getReference(statusHolder(thread), TASK);
    return task == null ? thread : task;
  }

  public static void markTerminated(Thread thread) {
    Internals.putInt(statusHolder(thread), STATUS, TERMINATED);
  }

  /** Takes the thread out of its group or container. The JVM may then do so again, harmlessly. */
  public static void exit(Thread thread) {
    try {
      EXIT.invokeExact(thread);
    } catch (Throwable e) {
      throw Internals.rethrow(e);
    } finally {
      if (CONTAINER >= 0) {
        Internals.putReference(thread, CONTAINER, null);
      }
    }
  }

  static boolean clearInterrupt(Thread thread) {
    boolean was = Boolean.TRUE.equals(Internals.get(thread, INTERRUPTED, 'Z'));
    if (was) {
      Internals.put(thread, INTERRUPTED, 'Z', false);
    }
    return was;
  }

  private static Object statusHolder(Thread thread) {
    return HOLDER < 0 ? thread : requireNonNull(Internals.getReference(thread, HOLDER));
  }

  private static long offsetIfAny(JdkName name) {
    return name.isPresent() ? JdkAccess.offset(name) : -1;
  }
}
