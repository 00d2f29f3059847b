// expect: dormancy
// says: Before that: "pool-1-thread-1" threw java.lang.NumberFormatException: .* at FutureKeepsTheCause.java:10. A Future has kept that
import java.util.concurrent.*;

public class FutureKeepsTheCause {
  public static void main(String[] args) throws Exception {
    CountDownLatch loaded = new CountDownLatch(1);
    ExecutorService pool = Executors.newSingleThreadExecutor();
    pool.submit(() -> {
      Integer.parseInt("eighty");
      loaded.countDown();
    });
    pool.shutdown();
    loaded.await();
  }
}
