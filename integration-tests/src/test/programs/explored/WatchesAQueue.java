// outcomes: 1
// strategies: reach
import java.util.concurrent.locks.*;

/** The program waits until it sees the other thread queued, which guards would hide. */
public class WatchesAQueue {
  public static void main(String[] args) throws Exception {
    ReentrantLock lock = new ReentrantLock(true);
    lock.lock();
    Thread t = new Thread(() -> { lock.lock(); System.out.print("b"); lock.unlock(); });
    t.start();
    while (!lock.hasQueuedThreads()) Thread.yield();
    while (t.getState() != Thread.State.WAITING) Thread.yield();
    System.out.print("a");
    lock.unlock();
  }
}
