// expect: exception
import java.util.concurrent.*;

/** The task's last act comes before its future is complete. */
public class FutureNotDoneYet {
  public static void main(String[] args) throws Exception {
    ExecutorService pool = Executors.newSingleThreadExecutor();
    CountDownLatch finished = new CountDownLatch(1);
    Future<?> future = pool.submit(finished::countDown);
    pool.shutdown();
    finished.await();
    assert future.isDone();
  }
}
