// expect: livelock
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;

/** The main thread polls a flag and a latch, and the heartbeat touches neither. */
public class PollsBehindAHeartbeat {
  static volatile boolean ready;

  public static void main(String[] args) throws Exception {
    AtomicLong beats = new AtomicLong();
    CountDownLatch started = new CountDownLatch(1);
    ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
    timer.scheduleAtFixedRate(beats::incrementAndGet, 0, 1, TimeUnit.SECONDS);
    while (!ready && !started.await(2, TimeUnit.SECONDS)) {
      Thread.sleep(10);
    }
    timer.shutdown();
    System.out.println(beats.get());
  }
}
