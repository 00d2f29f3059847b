package dev.serialize.internal.strategy;

import dev.serialize.internal.model.Task;
import java.util.ArrayList;
import java.util.List;

/** Keeps threads at one place until another has passed a second place. It serves one run. */
public abstract class Hold {
  final List<Task> held = new ArrayList<>(2);

  /** Whether its threads stay after that, for as long as any other can run. */
  final boolean lingers;

  /** How many timers may fire after each catch, as far as the option {@code stall} allows. */
  final int maxTicks;

  int ticks;

  /** The steps that other threads may still take while it has a thread. */
  long patience;

  /** Whether the second place has been passed since it last caught a thread. */
  boolean isMet;

  protected Hold(long patience, boolean lingers, int maxTicks) {
    this.patience = patience;
    this.lingers = lingers;
    this.maxTicks = maxTicks;
  }

  /** Whether to hold a thread at the operation to which it has just come. */
  protected abstract boolean catches(Task task);

  /** Whether the step that a thread now takes is the one that a held thread waits for. */
  protected abstract boolean isAwaited(Task task, Task held);
}
