// expect: livelock
import java.util.concurrent.atomic.*;

/** It sleeps and looks again, and the only other thread has ended. */
public class PollsForEver {
  static final AtomicBoolean READY = new AtomicBoolean();

  public static void main(String[] args) throws Exception {
    new Thread(() -> READY.set(false)).start();
    int polls = 0;
    while (!READY.get()) { Thread.sleep(10); polls++; }
  }
}
