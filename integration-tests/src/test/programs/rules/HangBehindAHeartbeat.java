// expect: dormancy
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;

/** The heartbeat looks at the queue, and never puts anything into it. */
public class HangBehindAHeartbeat {
  final BlockingQueue<String> replies = new LinkedBlockingQueue<>();
  final AtomicLong beats = new AtomicLong();
  volatile String status;

  void beat() {
    status = beats.incrementAndGet() + " beats, " + replies.size() + " replies at " + System.nanoTime();
  }

  public static void main(String[] args) throws Exception {
    HangBehindAHeartbeat server = new HangBehindAHeartbeat();
    ScheduledExecutorService timer = Executors.newScheduledThreadPool(2);
    timer.scheduleAtFixedRate(server::beat, 0, 1, TimeUnit.SECONDS);
    server.replies.take();
    timer.shutdown();
  }
}
