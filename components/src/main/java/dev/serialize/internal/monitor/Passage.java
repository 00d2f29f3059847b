package dev.serialize.internal.monitor;

import dev.serialize.api.MonitorState;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A transition as it happened. */
final class Passage implements MonitorState.Transition {
  private final String operation;
  private final int thread;
  boolean began;
  boolean returned;
  boolean waits;
  @Nullable Object result;
  String data = "";

  /** How the turn ended, in words that are the same for all threads of a kind. */
  String outcome = "";

  /** The operations of the threads that it woke. */
  final List<String> woken = new ArrayList<>();

  Passage(String operation, int thread) {
    this.operation = operation;
    this.thread = thread;
  }

  @Override
  public String operation() {
    return operation;
  }

  @Override
  public int thread() {
    return thread;
  }

  @Override
  public boolean began() {
    return began;
  }

  @Override
  public boolean returned() {
    return returned;
  }

  @Override
  public boolean waits() {
    return waits;
  }

  @Override
  public @Nullable Object result() {
    return result;
  }

  @Override
  public String data() {
    return data;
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
