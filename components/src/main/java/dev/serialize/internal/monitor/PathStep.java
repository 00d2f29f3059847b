package dev.serialize.internal.monitor;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A transition as it happened. */
public final class PathStep {
  public final String operation;
  public final int thread;
  public boolean began;
  public boolean returned;
  public boolean waits;
  public @Nullable Object result;
  public String data = "";

  /** How the turn ended, in words that are the same for all threads of a kind. */
  String outcome = "";

  /** The operations of the threads that it woke. */
  final List<String> woken = new ArrayList<>();

  public PathStep(String operation, int thread) {
    this.operation = operation;
    this.thread = thread;
  }

  /** For an edge of the graph. */
  String label() {
    return thread == 0 ? operation : (began ? "" : "resume ") + operation + ": " + outcome;
  }

  @Override
  public String toString() {
    String wakes = woken.isEmpty() ? "" : "wakes " + String.join(" and ", woken);
    if (thread == 0) {
      return "a timer expires and " + wakes;
    }
    return "thread "
        + thread
        + (began ? " calls " : " goes on in ")
        + operation
        + ", "
        + (wakes.isEmpty() ? "" : wakes + ", ")
        + outcome;
  }
}
