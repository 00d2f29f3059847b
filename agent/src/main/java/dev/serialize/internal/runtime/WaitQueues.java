package dev.serialize.internal.runtime;

import dev.serialize.internal.bridge.Internals;
import dev.serialize.internal.jdk.JdkAccess;
import dev.serialize.internal.jdk.JdkCheck;
import dev.serialize.internal.jdk.JdkName;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodType;
import java.util.concurrent.locks.AbstractQueuedLongSynchronizer;
import java.util.concurrent.locks.AbstractQueuedSynchronizer;

/** The queues of one of the JDK's two kinds of queued synchronizer, and of its conditions. */
final class WaitQueues {
  private static final ClassValue<WaitQueues> OF_KIND =
      new ClassValue<>() {
        @Override
        protected WaitQueues computeValue(Class<?> kind) {
          try {
            return new WaitQueues(kind);
          } catch (ReflectiveOperationException e) {
            throw JdkCheck.misfit(e.toString());
          }
        }
      };

  private final long tail;
  private final long previous;
  private final long thread;
  private final long status;
  private final long firstWaiter;
  private final long nextWaiter;
  private final MethodHandle cancel;

  private WaitQueues(Class<?> kind) throws ReflectiveOperationException {
    Class<?> node = nested(kind, JdkName.NODE_THREAD);
    tail = JdkAccess.offset(JdkName.SYNC_TAIL, kind);
    previous = JdkAccess.offset(JdkName.NODE_PREVIOUS, node);
    thread = JdkAccess.offset(JdkName.NODE_THREAD, node);
    status = JdkAccess.offset(JdkName.NODE_STATUS, node);
    firstWaiter = JdkAccess.offset(JdkName.FIRST_WAITER, nested(kind, JdkName.FIRST_WAITER));
    nextWaiter = JdkAccess.offset(JdkName.NEXT_WAITER, nested(kind, JdkName.NEXT_WAITER));
    cancel =
        JdkAccess.lookup()
            .findVirtual(
                kind,
                JdkName.SYNC_CANCEL.member(),
                MethodType.methodType(int.class, node, boolean.class, boolean.class));
  }

  private static Class<?> nested(Class<?> kind, JdkName name) throws ClassNotFoundException {
    return Class.forName(kind.getName() + name.owner().substring(name.owner().indexOf('$')));
  }

  static WaitQueues of(Object sync) {
    return OF_KIND.get(
        sync instanceof AbstractQueuedSynchronizer
            ? AbstractQueuedSynchronizer.class
            : AbstractQueuedLongSynchronizer.class);
  }

  /** Does for a thread that will never wake what it would have done after a timeout. */
  void remove(Thread waiter, Object sync, Object blocker) {
    Object first = blocker == sync ? null : Internals.getReference(blocker, firstWaiter);
    for (Object node = first; node != null; node = Internals.getReference(node, nextWaiter)) {
      if (Internals.getReference(node, thread) == waiter) {
        Internals.putInt(node, status, 0); // A signal then passes it by.
      }
    }
    for (Object node = Internals.getReference(sync, tail);
        node != null;
        node = Internals.getReference(node, previous)) {
      if (Internals.getReference(node, thread) == waiter) {
        try {
          cancel.invoke(sync, node, false, false);
        } catch (Throwable e) {
          throw Internals.rethrow(e);
        }
      }
    }
  }
}
