// expect: pass
// runs: 30
// varies: yes
import java.util.concurrent.atomic.AtomicLong;

/** A worker never rests while main sleeps for half a minute: 300 million steps, were each made. */
public class SpinnerBesideLongSleeps {
  static volatile boolean stop;

  public static void main(String[] args) throws Exception {
    AtomicLong turns = new AtomicLong();
    Thread worker = new Thread(() -> { while (!stop) turns.incrementAndGet(); });
    worker.start();
    for (int i = 0; i < 3; i++) Thread.sleep(10_000);
    stop = true;
    worker.join();
    System.out.println(turns);
  }
}
