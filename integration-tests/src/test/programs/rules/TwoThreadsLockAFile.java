// expect: exception
import java.nio.channels.*;
import java.nio.file.*;

/** A JVM holds a file lock as a whole, so the second thread does not wait: it throws. */
public class TwoThreadsLockAFile {
  public static void main(String[] args) throws Exception {
    Runnable use = () -> {
      try (FileChannel channel = FileChannel.open(Path.of("guard"), StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
        channel.lock();
      } catch (java.io.IOException e) {
        throw new java.io.UncheckedIOException(e);
      }
    };
    Thread other = new Thread(use);
    other.start();
    use.run();
    other.join();
  }
}
