// expect: exception
import java.util.concurrent.atomic.*;

/** A device is stopped between a user's look at the flag and its entry in the count. */
public class StopWhileInUse {
  static final AtomicInteger USERS = new AtomicInteger(1);
  static volatile boolean stopping, stopped;

  public static void main(String[] args) throws Exception {
    new Thread(() -> { stopping = true; if (USERS.decrementAndGet() == 0) stopped = true; }).start();
    if (!stopping) {
      USERS.incrementAndGet();
      assert !stopped;
      USERS.decrementAndGet();
    }
  }
}
