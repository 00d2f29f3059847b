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
        return site(frame, i == 0 ? "" : stack[i - 1].getMethodName());
      }
    }
    return Site.NONE;
  }

  public static Site site(StackTraceElement frame, String callee) {
    String file = frame.getFileName() == null ? frame.getClassName() : frame.getFileName();
    Site site = new Site(frame.getClassName(), file, frame.getLineNumber(), callee, 0, true);
    site.method = frame.getMethodName();
    return site;
  }
}
