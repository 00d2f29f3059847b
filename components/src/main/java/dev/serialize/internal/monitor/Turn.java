package dev.serialize.internal.monitor;

import dev.serialize.internal.model.Task;
import dev.serialize.internal.text.Text;
import dev.serialize.internal.text.UsageException;
import java.util.List;

/**
 * One transition of a path, as an order to the driver.
 *
 * @param thread the id of the task that moves, or {@link #FRESH} or {@link Task#CLOCK}
 * @param operation what it calls; empty if it goes on with what it is in
 * @param choices for each notify that has one, which kind of waiter it wakes; 0 beyond the list
 */
record Turn(int thread, String operation, List<Integer> choices) {
  static final int FRESH = 0;

  /** In place of an operation: the thread is interrupted where it waits, and then goes on. */
  static final String INTERRUPT = "<interrupt>";

  Turn(int thread, String operation) {
    this(thread, operation, List.of());
  }

  /** Whom a notify wakes is in the schedule, so a command needs no choices. */
  static Turn parse(String word) {
    String[] parts = word.split(":", 2);
    if (parts.length < 2 || !parts[0].matches("new|clock|[0-9]{1,6}")) {
      throw new UsageException("'" + Text.plain(word) + "' is no step of a path");
    }
    int thread =
        parts[0].equals("new")
            ? FRESH
            : parts[0].equals("clock") ? Task.CLOCK : Integer.parseInt(parts[0]);
    return new Turn(thread, parts[1]);
  }

  boolean interrupts() {
    return operation.equals(INTERRUPT);
  }

  String word() {
    return (thread == FRESH ? "new" : thread == Task.CLOCK ? "clock" : String.valueOf(thread))
        + ":"
        + operation;
  }
}
