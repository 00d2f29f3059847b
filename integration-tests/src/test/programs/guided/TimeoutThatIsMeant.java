// expect: exception
// says: Cause: a lost update
// never-says: timeout
import java.util.concurrent.*;

/** A wait runs out as it should, and a lost update comes afterwards. */
public class TimeoutThatIsMeant {
  static volatile int count;

  public static void main(String[] args) throws Exception {
    CountDownLatch never = new CountDownLatch(1);
    if (never.await(50, TimeUnit.MILLISECONDS)) throw new AssertionError("too early");
    Thread other = new Thread(() -> count++, "other");
    other.start();
    count++;
    other.join();
    if (count != 2) throw new AssertionError(count);
  }
}
