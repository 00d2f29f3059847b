// expect: exception
// with: faults=files
// says: Cause:
// never-says: It fails if|FAULT|In this run
import java.io.*;

/** The lost update is there with or without the faults that the run has met. */
public class RaceNeedsNoFault {
  static volatile int count;

  static void log() {
    for (int i = 0; i < 20; i++) {
      try (OutputStream out = new FileOutputStream("log")) { out.write(1); } catch (IOException ignored) { }
    }
  }

  public static void main(String[] args) throws Exception {
    log();
    Thread other = new Thread(() -> count++);
    other.start();
    count++;
    other.join();
    assert count == 2;
  }
}
