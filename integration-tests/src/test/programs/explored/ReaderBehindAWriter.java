// expect: deadlock
import java.util.concurrent.*;
import java.util.concurrent.locks.*;

/** Two readers must meet, and a writer that queues between them keeps the second out. */
public class ReaderBehindAWriter {
  public static void main(String[] args) {
    ReadWriteLock lock = new ReentrantReadWriteLock();
    CountDownLatch both = new CountDownLatch(2);
    for (int i = 0; i < 2; i++) {
      new Thread(() -> {
        lock.readLock().lock();
        both.countDown();
        try { both.await(); } catch (InterruptedException e) { throw new AssertionError(e); }
        lock.readLock().unlock();
      }).start();
    }
    new Thread(() -> { lock.writeLock().lock(); lock.writeLock().unlock(); }).start();
  }
}
