// expect: exception
import java.util.concurrent.*;
import java.util.concurrent.atomic.*;

/** Only the last of many tasks takes the path that a close can break, and it takes two switches. */
public class CloseAmidRequests {
  static volatile boolean closed, flushing;

  public static void main(String[] args) throws Exception {
    ExecutorService pool = Executors.newFixedThreadPool(3);
    AtomicInteger served = new AtomicInteger();
    for (int i = 0; i < 20; i++) {
      pool.execute(() -> { if (served.incrementAndGet() == 20 && !closed) { flushing = true; assert !closed; flushing = false; } });
    }
    pool.shutdown();
    if (!flushing) closed = true;
  }
}
