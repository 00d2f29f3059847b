// expect: exception
// with: spurious=true
// says: Cause: a spurious wake-up.*The wait at WakesForNoReason.java:15 returns with no signal
import java.util.concurrent.locks.*;

public class WakesForNoReason {
  static final Lock lock = new ReentrantLock();
  static final Condition opened = lock.newCondition();
  static volatile boolean through;

  public static void main(String[] args) throws Exception {
    Thread waiter = new Thread(() -> {
      lock.lock();
      try {
        opened.await();
        through = true;
      } catch (InterruptedException stopped) {
        // As the main thread asks.
      } finally {
        lock.unlock();
      }
    });
    waiter.start();
    Thread.sleep(1000);
    waiter.interrupt();
    waiter.join();
    assert !through;
  }
}
