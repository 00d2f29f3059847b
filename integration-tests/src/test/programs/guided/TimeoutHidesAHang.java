// expect: exception
// says: Cause: a timeout hides a hang.*in TimeoutHidesAHang.ask.*in TimeoutHidesAHang.ask
import java.util.concurrent.*;

/** Two event loops wait for each other, while a heartbeat keeps the run going. */
public class TimeoutHidesAHang {
  static Object ask(ExecutorService other) throws Exception {
    return other.submit(() -> "answer").get();
  }

  public static void main(String[] args) throws Exception {
    ScheduledExecutorService heart = Executors.newScheduledThreadPool(1);
    heart.scheduleAtFixedRate(() -> {}, 1, 1, TimeUnit.SECONDS);
    ExecutorService left = Executors.newSingleThreadExecutor();
    ExecutorService right = Executors.newSingleThreadExecutor();
    Future<?> one = left.submit(() -> ask(right));
    Future<?> other = right.submit(() -> ask(left));
    one.get(10, TimeUnit.SECONDS);
    other.get(10, TimeUnit.SECONDS);
    heart.shutdown();
    left.shutdown();
    right.shutdown();
  }
}
