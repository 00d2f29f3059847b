package dev.serialize.it;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** The expected texts in {@code src/test/golden}, which {@code -Dgolden=update} writes anew. */
final class Golden {
  static final Path FOLDER = Shell.ROOT.resolve("integration-tests/src/test/golden");

  private Golden() {}

  static void check(String name, String actual) throws IOException {
    // The JDK's own frames differ from release to release.
    String text = actual.replaceAll("(?m)^ +at (java\\.base/)?(java|jdk)\\..*\n( {8}\\S.*\n)*", "");
    Path file = FOLDER.resolve(name);
    if ("update".equals(System.getProperty("golden"))) {
      Files.writeString(file, text);
    }
    assertEquals(Files.readString(file), text, "if the change is meant, run with -Dgolden=update");
  }

  /** A saved schedule, so that no golden file depends on what a seed stands for. */
  static Path schedule(String name) {
    return FOLDER.resolve(name + ".schedule");
  }
}
