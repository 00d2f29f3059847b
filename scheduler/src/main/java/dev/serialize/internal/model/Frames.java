package dev.serialize.internal.model;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads stack frames in the user's terms. */
public final class Frames {
  private static final List<String> NOT_PROGRAM =
      List.of(
          "java.",
          "jdk.",
          "sun.",
          "kotlin.",
          "kotlinx.coroutines.",
          "_COROUTINE.",
          "org.junit.",
          "junit.framework.",
          "org.testng.",
          "org.hamcrest.",
          "org.opentest4j.",
          "dev.serialize.api.");

  private static final int MAX_CAUSES = 50;

  private Frames() {}

  public static boolean isProgram(StackTraceElement frame) {
    String module = String.valueOf(frame.getModuleName());
    return !module.startsWith("java.")
        && !module.startsWith("jdk.")
        // Kotlin's compiler makes such a method to resume a suspending function.
        && !(frame.getLineNumber() < 0 && frame.getMethodName().equals("invokeSuspend"))
        && NOT_PROGRAM.stream().noneMatch(frame.getClassName()::startsWith);
  }

  /** Returns {@code File.java:17}. */
  public static String place(StackTraceElement frame) {
    return lineOf(frame).toString();
  }

  private static SourceMaps.Line lineOf(StackTraceElement frame) {
    String file = frame.getFileName() == null ? frame.getClassName() : frame.getFileName();
    return SourceMaps.lineOf(frame.getClassName(), file, frame.getLineNumber());
  }

  /** Gives the inlined code in a failure's stack traces the lines of its source. */
  public static void mapLines(Throwable thrown) {
    mapLines(thrown, new ArrayList<>());
  }

  private static void mapLines(@Nullable Throwable thrown, List<Throwable> done) {
    if (thrown == null
        || done.size() > MAX_CAUSES
        || done.stream().anyMatch(each -> each == thrown)) {
      return;
    }
    done.add(thrown);
    StackTraceElement[] frames = thrown.getStackTrace();
    for (int i = 0; i < frames.length; i++) {
      StackTraceElement frame = frames[i];
      SourceMaps.Line line = lineOf(frame);
      if (line.number() != frame.getLineNumber()) {
        int number = line.number() > 0 ? line.number() : -1;
        frames[i] =
            new StackTraceElement(frame.getClassName(), frame.getMethodName(), line.file(), number);
        thrown.setStackTrace(frames);
      }
    }
    mapLines(thrown.getCause(), done);
    for (Throwable suppressed : thrown.getSuppressed()) {
      mapLines(suppressed, done);
    }
  }
}
