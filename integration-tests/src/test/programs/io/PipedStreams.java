// expect: pass
import java.io.*;

/** The JDK's in-memory pipes wait on their own monitors. */
public class PipedStreams {
  public static void main(String[] args) throws Exception {
    PipedOutputStream out = new PipedOutputStream();
    BufferedReader in = new BufferedReader(new InputStreamReader(new PipedInputStream(out, 4)));
    new Thread(() -> { try (PrintWriter writer = new PrintWriter(out)) { writer.println("one two three"); } }).start();
    assert in.readLine().equals("one two three") && in.readLine() == null;
  }
}
