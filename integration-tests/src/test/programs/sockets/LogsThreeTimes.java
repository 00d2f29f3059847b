import java.io.*;

/** Copes with any number of faults, and can meet more than a search tries. */
public class LogsThreeTimes {
  public static void main(String[] args) {
    for (int i = 0; i < 3; i++) {
      try (OutputStream out = new FileOutputStream("log")) { out.write(i); } catch (IOException ignored) { }
    }
  }
}
