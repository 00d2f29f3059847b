// expect: deadlock
import java.util.concurrent.locks.*;

/** The signalled thread can never have the lock back. */
public class ForgottenUnlock {
  public static void main(String[] args) throws Exception {
    Lock lock = new ReentrantLock();
    Condition ready = lock.newCondition();
    lock.lock();
    new Thread(() -> { lock.lock(); ready.signal(); }).start();
    ready.await();
  }
}
