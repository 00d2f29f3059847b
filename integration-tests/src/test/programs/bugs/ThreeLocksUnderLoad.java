// expect: deadlock
import java.util.concurrent.atomic.*;

/** Three threads close a cycle, each after another amount of work. */
public class ThreeLocksUnderLoad {
  public static void main(String[] args) {
    Object[] locks = {new Object(), new Object(), new Object()};
    AtomicInteger work = new AtomicInteger();
    for (int i = 0; i < 3; i++) {
      int own = i;
      new Thread(() -> {
        for (int j = 0; j < 10 + 40 * own; j++) work.incrementAndGet();
        synchronized (locks[own]) { synchronized (locks[(own + 1) % 3]) { } }
      }).start();
    }
  }
}
