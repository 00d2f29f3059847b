package dev.serialize.internal.model;

import java.util.List;

/** Reads stack frames in the user's terms. */
public final class Frames {
  private static final List<String> NOT_PROGRAM =
      List.of(
          "java.",
          "jdk.",
          "sun.",
          "org.junit.",
          "junit.framework.",
          "org.testng.",
          "org.hamcrest.",
          "org.opentest4j.",
          "dev.serialize.api.");

  private Frames() {}

  public static boolean isProgram(StackTraceElement frame) {
    String module = String.valueOf(frame.getModuleName());
    return !module.startsWith("java.")
        && !module.startsWith("jdk.")
        && NOT_PROGRAM.stream().noneMatch(frame.getClassName()::startsWith);
  }

  /** Returns {@code File.java:17}. */
  public static String place(StackTraceElement frame) {
    String file = frame.getFileName() == null ? frame.getClassName() : frame.getFileName();
    return frame.getLineNumber() > 0 ? file + ":" + frame.getLineNumber() : file;
  }
}
