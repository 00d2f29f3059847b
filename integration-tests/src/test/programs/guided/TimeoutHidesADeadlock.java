// expect: exception
// says: Cause: a timeout hides a deadlock: lock-order cycle.*Take these locks in the same order.*without that timeout the run hangs for ever
import java.util.concurrent.*;

public class TimeoutHidesADeadlock {
  static void both(Object first, Object second) {
    synchronized (first) {
      synchronized (second) {}
    }
  }

  public static void main(String[] args) throws Exception {
    Object a = new Object(), b = new Object();
    ExecutorService pool = Executors.newFixedThreadPool(2);
    Future<?> one = pool.submit(() -> both(a, b));
    Future<?> other = pool.submit(() -> both(b, a));
    pool.shutdown();
    one.get(10, TimeUnit.SECONDS);
    other.get(10, TimeUnit.SECONDS);
  }
}
