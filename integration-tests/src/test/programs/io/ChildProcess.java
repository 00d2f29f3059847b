// expect: pass
// runs: 10
import java.io.*;
import java.util.concurrent.*;

/** Waiting for a child takes real time, and its timeout does not pass meanwhile. */
public class ChildProcess {
  public static void main(String[] args) throws Exception {
    Process child = new ProcessBuilder("sh", "-c", "sleep 0.05; cat").start();
    Thread feeder = new Thread(() -> { try (OutputStream in = child.getOutputStream()) { in.write(7); } catch (IOException e) { throw new AssertionError(e); } });
    feeder.start();
    assert child.waitFor(30, TimeUnit.SECONDS) && child.getInputStream().read() == 7;
    assert new ProcessBuilder("sleep", "0.05").start().waitFor() == 0;
    assert new ProcessBuilder("echo", "x").start().getInputStream().readAllBytes().length == 2;
  }
}
