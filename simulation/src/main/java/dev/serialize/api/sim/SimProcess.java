package dev.serialize.api.sim;

import dev.serialize.internal.simulation.Processes;
import java.time.Duration;

/** A process of the environment. It takes no model time, and no thread comes between its steps. */
public final class SimProcess {
  private final Thread thread;

  SimProcess(Thread thread) {
    this.thread = thread;
  }

  public String name() {
    return thread.getName();
  }

  /**
   * Lets it go on now, after the processes that are already due. No effect unless it is passive.
   */
  public void activate() {
    activateAt(Simulation.now());
  }

  public void activateAfter(Duration delay) {
    activateAt(Simulation.now().plus(delay));
  }

  /** As {@link #activate}, at a time that must not be in the past. */
  public void activateAt(Duration time) {
    Processes.activate(thread, time);
  }

  /** Makes it passive if it is holding or has been activated. */
  public void cancel() {
    Processes.cancel(thread);
  }

  public boolean isPassive() {
    return Processes.with(access -> access.scheduler.processes.isPassive(access.taskOf(thread)));
  }

  public boolean isTerminated() {
    return Processes.with(access -> access.taskOf(thread).hasEnded());
  }

  @Override
  public String toString() {
    return name();
  }
}
