// expect: pass
// jdk: 21
// with: memory=weak races=fail
import java.time.Duration;
import java.util.concurrent.*;

/** The JDK sees the end of these threads without a join, and the caller may rely on it. */
public class NewerWaysPassOnAnOrder {
  int closed, joined;

  public static void main(String[] args) throws Exception {
    NewerWaysPassOnAnOrder data = new NewerWaysPassOnAnOrder();
    try (ExecutorService executor = Executors.newVirtualThreadPerTaskExecutor()) {
      executor.submit(() -> { data.closed = 1; });
      Thread.yield();
    }
    assert data.closed == 1;
    Thread thread = Thread.ofPlatform().start(() -> data.joined = 1);
    Thread.yield();
    assert !thread.join(Duration.ofSeconds(10)) || data.joined == 1;
  }
}
