// expect: pass
// with: ignore=CleanerHoldsTheLock$Holder
// runs: 3
import java.lang.ref.Cleaner;
import java.util.concurrent.locks.*;

/** A thread of the JVM holds each kind of lock for a while, in real time. That is no deadlock. */
public class CleanerHoldsTheLock {
  static class Holder implements Runnable {
    final Lock lock;
    volatile boolean holds;

    Holder(Lock lock) { this.lock = lock; }

    @Override public void run() {
      lock.lock();
      holds = true;
      LockSupport.parkNanos(50_000_000);
      lock.unlock();
    }

    void awaitHold() {
      while (!holds) {}
    }
  }

  static void hold(Lock lock) {
    Holder holder = new Holder(lock);
    Cleaner.create().register(new Object(), holder);
    System.gc();
    holder.awaitHold();
  }

  public static void main(String[] args) throws InterruptedException {
    Lock plain = new ReentrantLock();
    hold(plain);
    plain.lock();
    Lock fair = new ReentrantLock(true);
    hold(fair);
    fair.lockInterruptibly();
    ReadWriteLock shared = new ReentrantReadWriteLock();
    hold(shared.readLock());
    shared.writeLock().lock();
  }
}
