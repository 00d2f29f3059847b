// expect: exception
// says: Cause: .*threw java.lang.NullPointerException.* A Future has kept that
import java.util.concurrent.*;

public class TimeoutHidesAnException {
  static volatile String name;

  public static void main(String[] args) throws Exception {
    CountDownLatch done = new CountDownLatch(1);
    ExecutorService pool = Executors.newSingleThreadExecutor();
    pool.submit(() -> {
      name.length();
      done.countDown();
    });
    name = "late";
    pool.shutdown();
    assert done.await(5, TimeUnit.SECONDS);
  }
}
