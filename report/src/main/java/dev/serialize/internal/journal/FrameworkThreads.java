package dev.serialize.internal.journal;

import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Site;
import dev.serialize.internal.model.Task;
import java.util.BitSet;

/** Tells the steps that a test framework takes to enforce a timeout from those of the program. */
public final class FrameworkThreads {
  /** By id: the threads that the framework has started, and the one that it started them from. */
  private final BitSet used = new BitSet();

  private final BitSet ranProgram = new BitSet();

  /** Marks the event. It must be the running thread's if it is a start. */
  void note(Event event, Inspector inspector) {
    Task task = event.task;
    if (task.id == Task.CLOCK) {
      return;
    } else if (!event.inJdk && event.place.inProgram && event.op != Op.TIMEOUT) {
      ranProgram.set(task.id);
    } else if (task.id == 0
        && event.did(Op.START)
        && event.target != null
        && event.target.task != null
        && inspector.isFrameworkAtWork()) {
      used.set(task.id);
      used.set(event.target.task.id);
    }
    // How a timeout strikes, and that the test's thread has ended, is part of the story.
    boolean matters =
        event.did(Op.TIMEOUT)
            || event.did(Op.INTERRUPT) && task.id != 0
            || event.did(Op.END) && !isOnlyFrameworks(task);
    event.isFrameworks =
        used.get(task.id) && !matters && (event.place == Site.NONE || isOnlyFrameworks(task));
  }

  /** Whether the framework has started the thread, and it has run nothing of the program. */
  public boolean isOnlyFrameworks(Task task) {
    return task.id > 0 && used.get(task.id) && !ranProgram.get(task.id);
  }
}
