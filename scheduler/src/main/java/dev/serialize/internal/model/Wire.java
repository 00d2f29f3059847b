package dev.serialize.internal.model;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A socket, pipe or selector of the modelled network, as reports see it. */
public interface Wire {
  /** The detail of a receive that finds the end of the stream. */
  int END = -1;

  /** The detail of an operation that has only looked, or that would have blocked. */
  int NOTHING = -2;

  /** The detail of the event with which a wait ends. */
  int WOKEN = -3;

  /** The detail of an operation that has not happened yet. */
  int PENDING = -4;

  /** How reports call it, or the other end of its connection. */
  String name();

  /** Puts an operation into words, as the rest of a sentence about its thread. */
  String tell(Op op, long detail);

  /** The same for a thread that waits in that operation. */
  String tellWait(Op op);

  /** What to add to that if the thread is waiting now. */
  default String tellPresent() {
    return "";
  }

  /** The threads that last used the other ends of its connections. */
  List<Task> peers();

  /** The wire on which the task waits, or null. */
  static @Nullable Wire awaitedBy(Task task) {
    return task.dormant && task.target != null && task.target.object instanceof Wire wire
        ? wire
        : null;
  }
}
