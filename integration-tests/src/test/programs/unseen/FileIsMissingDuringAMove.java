// expect: exception
// explore: not complete
import java.io.*;
import java.nio.file.*;

/** A move that replaces a file first deletes it, unless it is asked to be atomic. */
public class FileIsMissingDuringAMove {
  public static void main(String[] args) throws Exception {
    Path config = Files.createTempFile("config", ".txt"), next = Files.createTempFile("next", ".txt");
    Thread other = new Thread(() -> {
      try {
        Files.move(next, config, StandardCopyOption.REPLACE_EXISTING);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    });
    other.start();
    boolean exists = Files.exists(config);
    other.join();
    Files.delete(config);
    assert exists : "the file was missing";
  }
}
