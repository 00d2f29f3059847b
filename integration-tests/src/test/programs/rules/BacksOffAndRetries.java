// expect: pass
import java.util.concurrent.atomic.*;
import java.util.concurrent.locks.*;

/** Threads that take two locks or neither can fail in step for a while, which is no livelock. */
public class BacksOffAndRetries {
  public static void main(String[] args) {
    Lock[] forks = {new ReentrantLock(), new ReentrantLock()};
    AtomicBoolean[] flags = {new AtomicBoolean(), new AtomicBoolean()};
    for (int i = 0; i < 2; i++) {
      Lock left = forks[i], right = forks[1 - i];
      AtomicBoolean own = flags[i], other = flags[1 - i];
      new Thread(() -> {
        while (true) {
          left.lock();
          if (right.tryLock()) break;
          left.unlock();
        }
        right.unlock();
        left.unlock();
        while (true) {
          own.set(true);
          if (!other.get()) break;
          own.set(false);
          Thread.yield();
        }
        own.set(false);
      }).start();
    }
  }
}
