package dev.serialize.internal.bridge;

import java.util.ArrayList;
import java.util.List;

/** Takes the agent's frames out of stack traces, so that they read as without it. */
public final class Traces {
  /** The name that a class initializer has been given. */
  public static final String INITIALIZER = "serialize$init";

  /** The name of the method that gives a class's static fields their default values. */
  public static final String CLEAR = "serialize$clear";

  /** Begins the names of the methods that stand in for method references. */
  public static final String REFERENCE = "serialize$ref$";

  /** The name of the agent's methods at and below which no frame is the program's. */
  private static final String BASE = "runProgramCode";

  /** Set to see the agent's frames, when the agent is what is being debugged. */
  public static boolean raw;

  private Traces() {}

  public static StackTraceElement[] clean(StackTraceElement[] frames) {
    if (Gate.controlled()) {
      WorldHooks.handler.readsStackTrace();
    }
    if (raw) {
      return frames;
    }
    List<StackTraceElement> kept = new ArrayList<>(frames.length);
    for (StackTraceElement frame : frames) {
      String type = frame.getClassName();
      String method = frame.getMethodName();
      if (type.startsWith("dev.serialize.internal.") || type.startsWith("java.lang.Serialize")) {
        if (method.equals(BASE)) {
          dropFramework(kept);
          break;
        }
      } else if (method.equals(INITIALIZER)) {
        kept.add(
            new StackTraceElement(type, "<clinit>", frame.getFileName(), frame.getLineNumber()));
      } else if (!method.startsWith(REFERENCE)) {
        kept.add(frame);
      }
    }
    return kept.toArray(new StackTraceElement[0]);
  }

  /** Below a test that its framework has called inside a run there are some seventy frames. */
  private static void dropFramework(List<StackTraceElement> frames) {
    int size = frames.size();
    if (size == 0 || !frames.get(size - 1).getClassName().startsWith("org.junit.platform.")) {
      return;
    }
    while (size > 0 && isFramework(frames.get(size - 1).getClassName())) {
      size--;
    }
    if (size > 0) {
      frames.subList(size, frames.size()).clear();
    }
  }

  private static boolean isFramework(String type) {
    return type.startsWith("org.junit.")
        || type.startsWith("junit.")
        || type.startsWith("org.testng.")
        || type.startsWith("java.")
        || type.startsWith("jdk.");
  }
}
