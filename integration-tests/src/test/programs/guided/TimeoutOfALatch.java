// expect: exception
// says: Cause: a timeout hides a hang
import java.util.concurrent.*;

/** An assertion over two lines needs the wait to succeed. */
public class TimeoutOfALatch {
  static void check(boolean condition) {
    if (!condition) throw new AssertionError();
  }

  public static void main(String[] args) throws Exception {
    CountDownLatch done = new CountDownLatch(2);
    new Thread(done::countDown, "worker").start();
    check(
        done.await(5, TimeUnit.SECONDS));
  }
}
