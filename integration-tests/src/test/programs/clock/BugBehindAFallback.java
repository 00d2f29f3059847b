// expect: exception
// runs: 1
import java.util.concurrent.*;

/** A false timeout would lead to the fallback, and so hide the bug that a plain JVM always meets. */
public class BugBehindAFallback {
  public static void main(String[] args) throws Exception {
    ConcurrentHashMap<Integer, Integer> counts = new ConcurrentHashMap<>();
    FutureTask<Void> task = new FutureTask<>(() -> { for (int i = 0; i < 200_000; i++) counts.merge(i % 7, 1, Integer::sum); }, null);
    new Thread(task).start();
    try {
      task.get(5, TimeUnit.SECONDS);
    } catch (TimeoutException fallback) {
      return;
    }
    assert counts.size() == 8;
  }
}
