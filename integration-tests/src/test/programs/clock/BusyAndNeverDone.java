// expect: exception
// with: stall=0
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;

/** A true timeout: the worker is busy for ever, at any speed. */
public class BusyAndNeverDone {
  public static void main(String[] args) throws Exception {
    AtomicLong turns = new AtomicLong();
    Thread worker = new Thread(() -> { while (turns.incrementAndGet() > 0) {} });
    worker.setDaemon(true);
    worker.start();
    assert new CountDownLatch(1).await(20, TimeUnit.MILLISECONDS) : "timed out";
  }
}
