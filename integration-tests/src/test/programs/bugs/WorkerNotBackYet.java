// expect: exception
import java.util.concurrent.*;

/** A pool without a queue rejects a task although the one before is done. */
public class WorkerNotBackYet {
  public static void main(String[] args) throws Exception {
    ExecutorService pool = new ThreadPoolExecutor(1, 1, 0, TimeUnit.SECONDS, new SynchronousQueue<>());
    try { pool.submit(() -> 1).get(); pool.submit(() -> 2).get(); } finally { pool.shutdown(); }
  }
}
