// expect: deadlock
import java.util.concurrent.*;
import java.util.concurrent.atomic.*;

/** A periodic task goes on for ever, and must not hide the cycle. */
public class DeadlockBesideATicker {
  public static void main(String[] args) throws Exception {
    AtomicLong ticks = new AtomicLong();
    ScheduledExecutorService ticker = Executors.newScheduledThreadPool(1);
    ticker.scheduleAtFixedRate(ticks::incrementAndGet, 1, 1, TimeUnit.SECONDS);
    Object a = new Object(), b = new Object();
    Thread t = new Thread(() -> { synchronized (a) { synchronized (b) { } } });
    t.start();
    synchronized (b) { synchronized (a) { } }
    t.join();
    ticker.shutdown();
  }
}
