// expect: exception
import java.util.concurrent.*;

/** The timeout must pass after the result is taken over and before it is announced. */
public class ResultAfterTimeout {
  static volatile boolean taken;

  public static void main(String[] args) throws Exception {
    CountDownLatch done = new CountDownLatch(1);
    new Thread(() -> { taken = true; done.countDown(); }).start();
    assert done.await(100, TimeUnit.MILLISECONDS) || !taken;
  }
}
