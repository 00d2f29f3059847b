package dev.serialize.internal.engine;

/**
 * Runs carriers one at a time. It makes the one that runs the gate's holder, and carriers switch
 * only from inside the agent.
 */
public interface Engine {
  /** Starts or resumes a carrier, and returns when one has ended without a successor. */
  void run(Carrier first);

  /** Suspends the caller and runs the other. Returns false at once if it cannot be suspended. */
  boolean transfer(Carrier from, Carrier to);

  /** Gives up on the caller, which will not unwind, and lets {@link #run} return. */
  void abandon(Carrier carrier);

  /** Whether the threads are really started, and so are ended by the JVM. */
  boolean usesRealThreads();
}
