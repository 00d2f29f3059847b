package dev.serialize.internal.runtime;

import dev.serialize.internal.engine.ThreadInternals;
import dev.serialize.internal.jdk.JdkName;
import dev.serialize.internal.jdk.JdkTypes;
import dev.serialize.internal.rewrite.RealWaits;

/** Tells which of the threads that a run starts are the JDK's own, and stay outside the run. */
final class ServiceThreads {
  private static final ClassValue<Boolean> WAITS_REALLY =
      new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
          return RealWaits.areIn(type.getNestHost());
        }
      };

  private ServiceThreads() {}

  /**
   * The JDK's cleaners, pollers and reapers serve the whole JVM, and outlive a run. Others, such as
   * the heartbeat of a JMX client, wait in real time, which would stop every thread of the run.
   */
  static boolean includes(Thread thread) {
    ThreadGroup group = thread.getThreadGroup();
    return group == null
        || group.getParent() == null
        || JdkName.SERVICE_THREAD.isClassOf(thread)
        || waitsReally(thread.getClass() == Thread.class ? ThreadInternals.task(thread) : thread);
  }

  private static boolean waitsReally(Object code) {
    return JdkTypes.isJdk(code.getClass()) && WAITS_REALLY.get(code.getClass());
  }
}
