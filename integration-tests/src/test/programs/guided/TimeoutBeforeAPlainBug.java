// expect: exception
// never-says: timeout
import java.util.concurrent.*;

/** Two workers are meant to wait until their gate opens. The exception comes in any order. */
public class TimeoutBeforeAPlainBug {
  public static void main(String[] args) throws Exception {
    CountDownLatch gate = new CountDownLatch(1);
    CountDownLatch done = new CountDownLatch(2);
    ExecutorService pool = Executors.newFixedThreadPool(2);
    for (int i = 0; i < 2; i++) {
      pool.submit(() -> { gate.await(); done.countDown(); return null; });
    }
    if (done.await(50, TimeUnit.MILLISECONDS)) throw new AssertionError("too early");
    gate.countDown();
    done.await();
    pool.shutdown();
    Integer.parseInt("two");
  }
}
