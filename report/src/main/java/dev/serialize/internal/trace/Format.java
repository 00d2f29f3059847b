package dev.serialize.internal.trace;

import dev.serialize.internal.journal.Event;
import dev.serialize.internal.model.Ending;
import dev.serialize.internal.model.Scheduler;
import dev.serialize.internal.model.Task;

/** One way to write a trace. */
interface Format {
  /** The run stands at a switch point, and this task has been picked. */
  void step(Task task, Scheduler scheduler);

  /** The words are empty for an event that is not worth a line. */
  void event(Event event, String words);

  void end(Ending ending, Scheduler scheduler);
}
