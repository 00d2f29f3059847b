// expect: deadlock
import java.util.concurrent.locks.*;

/** A reader waits for the write lock, and so for itself. */
public class ReadLockUpgrade {
  public static void main(String[] args) throws Exception {
    ReadWriteLock lock = new ReentrantReadWriteLock();
    lock.readLock().lock();
    lock.writeLock().lock();
  }
}
