// expect: pass
// runs: 20
import java.util.concurrent.atomic.AtomicInteger;

/** Wherever the overflow strikes, each monitor is left and each finally block runs. */
public class CatchesAStackOverflow {
  static final Object LOCK = new Object();
  static final AtomicInteger CALLS = new AtomicInteger();
  static int depth;

  static void block() {
    synchronized (LOCK) {
      depth++;
      try {
        method();
      } finally {
        depth--;
      }
    }
  }

  static synchronized void method() {
    synchronized (new Object()) {
      CALLS.incrementAndGet();
    }
    block();
  }

  static void overflow(int padding) {
    if (padding > 0) {
      overflow(padding - 1);
      return;
    }
    try {
      block();
    } catch (StackOverflowError expected) {
      assert !Thread.holdsLock(LOCK) && !Thread.holdsLock(CatchesAStackOverflow.class);
    }
  }

  public static void main(String[] args) throws Exception {
    Thread other = new Thread(() -> overflow(0));
    other.start();
    overflow(new java.util.Random().nextInt(50));
    other.join();
    assert depth == 0 : depth;
  }
}
