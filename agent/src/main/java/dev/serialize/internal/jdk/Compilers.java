package dev.serialize.internal.jdk;

import dev.serialize.internal.bridge.Internals;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/**
 * Keeps the optimizing compiler off the rewriter. Each new kind of class file makes it compile ASM
 * anew, which takes seconds, and meanwhile the program's own code waits in its queue.
 */
public final class Compilers {
  private static final String DIRECTIVE =
      """
      {match: ["dev/serialize/internal/shaded/asm/*.*", "dev/serialize/internal/rewrite/*.*",
               "dev/serialize/internal/jdk/*.*"],
       c2: {Exclude: true}}
      """;

  private static boolean isTold;

  private Compilers() {}

  /** Does what {@code jcmd Compiler.directives_add} does. Only speed depends on it. */
  public static void spareRewriter() {
    if (isTold || !JdkName.DIAGNOSTIC_COMMAND.isPresent()) {
      return;
    }
    isTold = true;
    Path file =
        Path.of(System.getProperty("java.io.tmpdir"), "serialize-" + System.nanoTime() + ".json");
    try {
      Files.writeString(file, DIRECTIVE, StandardOpenOption.CREATE_NEW);
      try {
        // These two load the native libraries. An MBean server would take ten times as long.
        Internals.initialize(JdkAccess.type(JdkName.MANAGEMENT));
        Internals.initialize(JdkAccess.type(JdkName.MORE_MANAGEMENT));
        JdkAccess.method(JdkName.DIAGNOSTIC_COMMAND)
            .invoke(
                Internals.allocate(JdkAccess.type(JdkName.DIAGNOSTIC_COMMAND)),
                "Compiler.directives_add \"" + file + '"');
      } finally {
        Files.delete(file);
      }
    } catch (Throwable refused) {
      // The first seconds of a search are then slower.
    }
  }
}
