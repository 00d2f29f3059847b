package dev.serialize.internal.bridge;

import java.util.ArrayList;
import java.util.List;

/** Takes the agent's frames out of stack traces, so that they read as without it. */
public final class Traces {
  /** The name that a class initializer has been given. */
  public static final String INITIALIZER = "serialize$init";

  /** Begins the names of the methods that stand in for method references. */
  public static final String REFERENCE = "serialize$ref$";

  /** The name of the agent's methods at and below which no frame is the program's. */
  private static final String BASE = "runProgramCode";

  /** Set to see the agent's frames, when the agent is what is being debugged. */
  public static boolean raw;

  private Traces() {}

  public static StackTraceElement[] clean(StackTraceElement[] frames) {
    if (raw) {
      return frames;
    }
    List<StackTraceElement> kept = new ArrayList<>(frames.length);
    for (StackTraceElement frame : frames) {
      String type = frame.getClassName();
      String method = frame.getMethodName();
      if (type.startsWith("dev.serialize.internal.") || type.startsWith("java.lang.Serialize")) {
        if (method.equals(BASE)) {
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
}
