package dev.serialize.internal.journal;

import dev.serialize.internal.model.Frames;
import dev.serialize.internal.model.Site;

/** Finds the program's innermost line in a stack. */
public final class Callers {
  private Callers() {}

  /** See {@link Inspector#caller}. */
  public static Site of(StackTraceElement[] stack) {
    for (int i = 0; i < stack.length; i++) {
      StackTraceElement frame = stack[i];
      if (Frames.isProgram(frame)) {
        String file = frame.getFileName() == null ? frame.getClassName() : frame.getFileName();
        String callee = i == 0 ? "" : stack[i - 1].getMethodName();
        return new Site(frame.getClassName(), file, frame.getLineNumber(), callee, 0, true);
      }
    }
    return Site.NONE;
  }
}
