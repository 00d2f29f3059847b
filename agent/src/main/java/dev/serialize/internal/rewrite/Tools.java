package dev.serialize.internal.rewrite;

/** Tells the work of a mocking tool, which keeps its state across runs, from the program's. */
public final class Tools {
  private static volatile boolean loaded;

  private Tools() {}

  static void noteLoaded(String internalName) {
    if (internalName.startsWith("org/mockito/")) {
      loaded = true;
    }
  }

  /** Cheap, unlike {@link #areAtWork}. False if no such tool has loaded since the agent did. */
  public static boolean mayBeAtWork() {
    return loaded;
  }

  /** Whether a tool, rather than the program, is behind what this thread now does. */
  public static boolean areAtWork() {
    for (StackTraceElement frame : new Throwable().getStackTrace()) {
      if (frame.getClassName().startsWith("org.mockito.")) {
        return true;
      }
    }
    return false;
  }
}
