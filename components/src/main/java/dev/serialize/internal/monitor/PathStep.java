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
  boolean interrupted;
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

  /** Whether the label is that of a call of the operation that has waited, and now ends. */
  static boolean endsWaiter(String label, String operation) {
    String start = "resume " + operation + ": ";
    return label.startsWith(start + "returns") || label.startsWith(start + "throws");
  }

  /** For an edge of the graph. */
  String label() {
    return thread == 0
        ? operation
        : (began ? "" : interrupted ? "interrupt " : "resume ") + operation + ": " + outcome;
  }

  @Override
  public String toString() {
    String wakes = woken.isEmpty() ? "" : "wakes " + String.join(" and ", woken);
    if (thread == 0) {
      return "a timer expires and " + wakes;
    }
    return "thread "
        + thread
        + (began ? " calls " : interrupted ? " is interrupted in " : " goes on in ")
        + operation
        + ", "
        + (wakes.isEmpty() ? "" : wakes + ", ")
        + outcome;
  }
}
