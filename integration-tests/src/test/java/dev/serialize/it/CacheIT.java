package dev.serialize.it;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Rewritten classes from the disk give the runs that new ones do. */
class CacheIT {
  private final Shell shell = Shell.on(Jdk.fastest());

  private Map<Path, FileTime> files() throws IOException {
    Map<Path, FileTime> times = new HashMap<>();
    try (Stream<Path> all = Files.walk(shell.folder().resolve("kept"))) {
      for (Path file : all.filter(Files::isRegularFile).toList()) {
        times.put(file, Files.getLastModifiedTime(file));
      }
    }
    return times;
  }

  private String trace(String cache, List<String> program) {
    shell.agent("seed=4,points=all,races=warn,trace=steps.txt,cache=" + cache, program).expect(0);
    return shell.read("steps.txt");
  }

  @Tag("ci")
  @Test
  void aLibraryTakesTheSameStepsWithAnyCache() throws IOException {
    List<String> program = Known.named("ecosystem/CaffeineLoadsOnce").command("needs");
    String expected = trace("off", program);
    assertFalse(Files.exists(shell.folder().resolve("off")));
    assertEquals(expected, trace("kept", program));
    Map<Path, FileTime> written = files();
    assertTrue(written.size() > 20, written::toString);
    assertEquals(expected, trace("kept", program));
    assertEquals(written, files());
    for (Path file : written.keySet()) {
      Files.write(file, Arrays.copyOf(Files.readAllBytes(file), 40));
    }
    assertEquals(expected, trace("kept", program));
  }

  @Test
  void aFileIsRefusedAsTheFolder() {
    shell.write("notes.txt", "mine");
    shell
        .agent("seed=1,cache=notes.txt", Known.named("restored/TablesAreFresh").command("needs"))
        .expect(2)
        .says("cache must be a folder or off, but 'notes.txt' is a file");
    assertEquals("mine", shell.read("notes.txt"));
  }

  /** The class that reads the field is the same file, but must now guard that read. */
  @Test
  void aClassIsRewrittenAgainWhenOneThatItUsesHasChanged() throws IOException {
    String many =
        IntStream.range(0, 25).mapToObj(i -> "new Object() {};").collect(Collectors.joining());
    for (String value :
        List.of(
            "static final boolean on = Used.class.desiredAssertionStatus();",
            "static boolean on = Boolean.parseBoolean(\"true\");")) {
      Path source =
          shell.write(
              "Main.java",
              "public class Main { public static void main(String[] a) { "
                  + many
                  + " User.use(); } }\n"
                  + "class User { static void use() { System.out.print(Used.on); } }\n"
                  + "class Used { "
                  + value
                  + " }");
      List<String> program =
          List.of("-cp", Programs.compile(List.of(source), "").toString(), "Main");
      assertEquals("true", shell.agent("seed=1,cache=kept", program).expect(0).out());
      assertFalse(files().isEmpty());
    }
  }
}
