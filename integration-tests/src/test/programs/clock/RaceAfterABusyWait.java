// expect: exception
import java.util.concurrent.atomic.AtomicLong;

/** The clock skips first. The run at real speed must then still come to the same lost update. */
public class RaceAfterABusyWait {
  static volatile boolean stop;
  static volatile int count;

  public static void main(String[] args) throws Exception {
    AtomicLong turns = new AtomicLong();
    Thread worker = new Thread(() -> { while (!stop) turns.incrementAndGet(); count++; });
    worker.start();
    Thread.sleep(10);
    stop = true;
    count++;
    worker.join();
    assert count == 2;
  }
}
