// expect: pass
// runs: 20
import java.util.concurrent.Semaphore;

/** The worker's loop looks like a busy wait and ends by itself, long before the poll gives up. */
public class DrainsBeforeTheDeadline {
  public static void main(String[] args) throws Exception {
    Semaphore work = new Semaphore(1_000_000);
    new Thread(() -> { while (work.tryAcquire()) {} }).start();
    long deadline = System.nanoTime() + 2_000_000_000L;
    while (work.availablePermits() > 0) {
      assert System.nanoTime() < deadline : "timed out";
      Thread.sleep(10);
    }
  }
}
