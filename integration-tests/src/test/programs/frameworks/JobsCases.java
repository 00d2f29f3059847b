import static org.junit.jupiter.api.Assertions.assertEquals;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.RepeatedTest;

public class JobsCases {
  static void startAndJoin() throws InterruptedException {
    Thread other = new Thread(() -> {});
    other.start();
    other.join();
  }

  /** Each is correct alone. Two at a time find each other's file. */
  static class OneFile {
    @RepeatedTest(4)
    void makesIt() throws Exception {
      Path file = Files.createFile(Path.of("taken"));
      try {
        startAndJoin();
      } finally {
        Files.delete(file);
      }
    }
  }

  static class Surroundings {
    @RepeatedTest(4)
    void seesTheProperties() throws Exception {
      assertEquals("a\"b\\c", System.getProperty("given"));
      Path jvm = Path.of("jvms", String.valueOf(ProcessHandle.current().pid()));
      Files.createDirectories(jvm);
      startAndJoin();
    }
  }

  static class Fatal {
    @RepeatedTest(4)
    void endsAJobsJvm() throws Exception {
      ProcessHandle self = ProcessHandle.current();
      if (self.info().arguments().orElseThrow()[0].startsWith("@")) {
        new ProcessBuilder("sh", "-c", "kill -9 " + self.pid()).start().waitFor();
      }
      startAndJoin();
    }
  }
}
