// outcomes: 8
// strategies: reach
import java.util.concurrent.*;

/** A timed wait, a timed latch and a timed join each end in two ways. */
public class TimeoutOrSignal {
  static boolean set;

  public static void main(String[] args) throws Exception {
    Object lock = new Object();
    CountDownLatch latch = new CountDownLatch(1);
    new Thread(() -> { synchronized (lock) { set = true; lock.notify(); } }).start();
    synchronized (lock) { if (!set) lock.wait(10); System.out.print(set); }
    new Thread(latch::countDown).start();
    System.out.print(latch.await(10, TimeUnit.MILLISECONDS));
    Thread t = new Thread(() -> { });
    t.start();
    t.join(10);
    System.out.print(t.isAlive());
  }
}
