package dev.serialize.internal.world;

/** A thread of the run that does what the JDK would leave to a thread of the whole JVM. */
public final class JdkWorker extends Thread {
  public JdkWorker(Runnable task, String name) {
    super(task, name);
    setDaemon(true);
  }
}
