// outcomes: 3
// strategies: reach
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;

/** The second task reaches the pool through a static method. */
public class ShutdownBetweenTwoTasks {
  public static void main(String[] args) {
    ExecutorService pool = Executors.newScheduledThreadPool(1);
    new Thread(pool::shutdown).start();
    int accepted = 0;
    try {
      pool.execute(() -> {});
      accepted++;
      CompletableFuture.runAsync(() -> {}, pool);
      accepted++;
    } catch (RejectedExecutionException closed) {
      // The count says when.
    }
    System.out.println(accepted);
  }
}
