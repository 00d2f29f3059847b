// expect: pass
// runs: 1
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;

/** Six million atomic calls take a real JVM a small part of half a second. */
public class CountsWithinItsTimeout {
  public static void main(String[] args) throws Exception {
    AtomicInteger count = new AtomicInteger();
    FutureTask<Void> task = new FutureTask<>(() -> { for (int i = 0; i < 6_000_000; i++) count.incrementAndGet(); }, null);
    new Thread(task).start();
    task.get(500, TimeUnit.MILLISECONDS);
  }
}
