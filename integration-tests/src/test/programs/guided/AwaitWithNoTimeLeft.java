// expect: pass
import java.util.Date;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.*;

/** Each of these waits gives up the lock for a moment, which is the other thread's only chance. */
public class AwaitWithNoTimeLeft {
  static final Lock lock = new ReentrantLock();
  static final Condition changed = lock.newCondition();
  static int stage;

  static void advance() {
    new Thread(() -> {
      lock.lock();
      stage++;
      lock.unlock();
    }).start();
  }

  public static void main(String[] args) throws Exception {
    lock.lock();
    advance();
    while (stage < 1) assert !changed.await(0, TimeUnit.MILLISECONDS);
    advance();
    while (stage < 2) assert changed.awaitNanos(-1) < 0;
    advance();
    while (stage < 3) assert !changed.awaitUntil(new Date(0));
    lock.unlock();
  }
}
