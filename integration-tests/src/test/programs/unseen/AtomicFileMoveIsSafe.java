// expect: pass
import java.io.*;
import java.nio.file.*;

/** A reader never misses a file that is replaced by an atomic move. */
public class AtomicFileMoveIsSafe {
  public static void main(String[] args) throws Exception {
    Path config = Files.writeString(Files.createTempFile("config", ".txt"), "old");
    Thread other = new Thread(() -> {
      try {
        Files.move(Files.writeString(Files.createTempFile("next", ".txt"), "new"), config, StandardCopyOption.ATOMIC_MOVE);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    });
    other.start();
    String seen = Files.readString(config);
    other.join();
    Files.delete(config);
    assert seen.length() == 3 : seen;
  }
}
