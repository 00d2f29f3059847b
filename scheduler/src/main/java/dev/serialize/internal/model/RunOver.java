package dev.serialize.internal.model;

/** Unwinds a thread whose run has ended. Rewritten code rethrows it from every handler. */
public final class RunOver extends Error {
  @SuppressWarnings("StaticAssignmentOfThrowable") // It has no stack trace and no state.
  public static final RunOver INSTANCE = new RunOver();

  private RunOver() {
    super("the run is over", null, false, false);
  }
}
