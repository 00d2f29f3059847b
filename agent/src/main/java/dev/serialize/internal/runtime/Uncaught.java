package dev.serialize.internal.runtime;

import dev.serialize.internal.model.Ending;
import dev.serialize.internal.model.Frames;
import dev.serialize.internal.model.Swallowed;
import dev.serialize.internal.model.Task;
import dev.serialize.internal.rewrite.Scope;
import dev.serialize.internal.text.Text;

/** Decides what an exception that ends a thread means for the run. */
final class Uncaught {
  private Uncaught() {}

  /**
   * It is a failure, unless the program gave this very thread or its group a handler and so expects
   * it. A failed assertion is never expected.
   */
  static void handle(Run run, Throwable thrown) {
    Task task = run.task();
    Thread.UncaughtExceptionHandler handler = task.thread.getUncaughtExceptionHandler();
    Throwable failure = thrown;
    if (handler != null && isAllowed(run, thrown)) {
      failure = run.running.runProgramCode(() -> handler.uncaughtException(task.thread, thrown));
      run.task();
    } else if (!(thrown instanceof AssertionError) && handler != null && isOwn(handler)) {
      run.warnings.put(
          thrown.getClass().getName(),
          "thread \""
              + task.name()
              + "\" ended with "
              + thrown.getClass().getName()
              + ", which its own handler took");
      failure = run.running.runProgramCode(() -> handler.uncaughtException(task.thread, thrown));
      run.task();
    }
    if (failure != null) {
      throw run.scheduler.end(ending(task, failure));
    }
    swallowed(run, thrown, false);
  }

  /**
   * Notes an exception for the report of a later hang. Interrupts are part of a thread's life, and
   * a class initializer catches what it expects.
   */
  static void swallowed(Run run, Throwable thrown, boolean isKept) {
    Task task = run.running.task;
    if (task.atomic > 0 || thrown instanceof InterruptedException) {
      return;
    }
    Swallowed latest = new Swallowed(task, thrown, isKept, run.scheduler.steps());
    // It has been thrown on from the handler before.
    task.kept = task.kept != null && task.kept.thrown() == thrown ? null : task.kept;
    task.caught = task.caught != null && task.caught.thrown() == thrown ? null : task.caught;
    if (isKept) {
      task.kept = latest;
    } else {
      task.caught = latest;
    }
  }

  /** Whether the option {@code allow-uncaught} lets the exception end the running thread. */
  static boolean isAllowed(Run run, Throwable thrown) {
    return run.task().id != 0 && Scope.matchesClassOf(thrown, run.allowedUncaught);
  }

  private static boolean isOwn(Thread.UncaughtExceptionHandler handler) {
    try {
      return !(handler instanceof ThreadGroup)
          || handler
                  .getClass()
                  .getMethod("uncaughtException", Thread.class, Throwable.class)
                  .getDeclaringClass()
              != ThreadGroup.class;
    } catch (NoSuchMethodException e) {
      throw new LinkageError("a handler that cannot handle", e);
    }
  }

  static Ending ending(Task task, Throwable thrown) {
    if (thrown instanceof OutOfMemoryError) {
      return Ending.inconclusive(
          "thread \"" + task.name() + "\" ran out of memory (" + thrown.getMessage() + ")");
    }
    Frames.mapLines(thrown);
    Throwable root = thrown;
    for (int depth = 0; root.getCause() != null && depth < 20; depth++) {
      root = root.getCause();
    }
    // Where a stack overflows depends on the JIT.
    String place = root instanceof StackOverflowError ? "" : place(root);
    String message =
        (task.isProcess() && task.id > 0 ? "process \"" : "thread \"")
            + task.label()
            + "\" threw "
            + Text.describe(thrown)
            + place;
    return Ending.exception(
        task, thrown, message, thrown.getClass().getName() + root.getClass().getName() + place);
  }

  private static String place(Throwable thrown) {
    for (StackTraceElement frame : thrown.getStackTrace()) {
      if (Frames.isProgram(frame)) {
        return " at " + Frames.place(frame);
      }
    }
    return "";
  }
}
