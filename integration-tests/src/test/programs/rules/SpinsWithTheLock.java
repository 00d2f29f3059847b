// expect: livelock
import java.util.concurrent.locks.*;

/** One thread spins while it holds the lock that the other needs to end the spin. */
public class SpinsWithTheLock {
  static final Lock LOCK = new ReentrantLock();
  static volatile boolean done;

  public static void main(String[] args) {
    LOCK.lock();
    new Thread(() -> { LOCK.lock(); done = true; LOCK.unlock(); }).start();
    while (!done) Thread.onSpinWait();
    LOCK.unlock();
  }
}
