// expect: exception
// never-says: hides
import java.util.concurrent.*;

public class SlowIsNoHang {
  public static void main(String[] args) throws Exception {
    ExecutorService pool = Executors.newSingleThreadExecutor();
    Future<?> slow = pool.submit(() -> {
      Thread.sleep(60_000);
      return "late";
    });
    pool.shutdown();
    slow.get(1, TimeUnit.SECONDS);
  }
}
