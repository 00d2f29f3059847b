// expect: exception
// with: spurious=true
import java.util.concurrent.locks.*;

/** A condition may return for no reason too. */
public class AwaitNeedsALoop {
  static boolean ready;

  public static void main(String[] args) throws Exception {
    Lock lock = new ReentrantLock();
    Condition changed = lock.newCondition();
    new Thread(() -> { lock.lock(); ready = true; changed.signal(); lock.unlock(); }).start();
    lock.lock();
    if (!ready) changed.await();
    assert ready;
    lock.unlock();
  }
}
