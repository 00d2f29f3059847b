// outcomes: 2
// strategies: reach
import java.util.concurrent.locks.*;

/** Polling with sleeps, a synchronized getter and tryLock. */
public class PollsAndTries {
  static final Lock LOCK = new ReentrantLock();
  static int done;

  static synchronized int done(int more) { if (more > 0) done += more; return done; }

  static void work(String name) {
    while (!LOCK.tryLock()) Thread.onSpinWait();
    System.out.print(name);
    LOCK.unlock();
    done(1);
  }

  public static void main(String[] args) throws Exception {
    new Thread(() -> work("a")).start();
    new Thread(() -> work("b")).start();
    while (done(0) < 2) Thread.sleep(100);
  }
}
