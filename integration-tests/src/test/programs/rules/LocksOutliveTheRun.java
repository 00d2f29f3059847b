// expect: pass
// with: ignore=LocksOutliveTheRun$Lasting
// runs: 100
import java.util.concurrent.locks.*;

/** Runs end while daemons hold these locks, wait for them or wait for their condition. */
public class LocksOutliveTheRun {
  static class Lasting {
    static final ReentrantLock lock = new ReentrantLock();
    static final Condition changed = lock.newCondition();
    static final ReadWriteLock shared = new ReentrantReadWriteLock();
  }

  static volatile int turns;
  static boolean ready;

  static void daemon(Runnable work) {
    Thread thread = new Thread(work);
    thread.setDaemon(true);
    thread.start();
  }

  static void hold(Lock lock) {
    lock.lock();
    turns++;
    lock.unlock();
  }

  public static void main(String[] args) {
    daemon(() -> {
      Lasting.lock.lock();
      ready = true;
      Lasting.changed.signal();
      Lasting.changed.awaitUninterruptibly();
    });
    Lasting.lock.lock();
    while (!ready) Lasting.changed.awaitUninterruptibly();
    Lasting.lock.unlock();
    for (Lock lock : new Lock[] {Lasting.lock, Lasting.shared.readLock(), Lasting.shared.writeLock()}) {
      daemon(() -> hold(lock));
      daemon(() -> hold(lock));
      hold(lock);
    }
  }
}
