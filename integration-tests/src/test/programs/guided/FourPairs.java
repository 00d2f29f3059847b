import java.util.concurrent.*;

/** Two pairs come in both orders, one cannot, and a timeout is too far away. A start and a join order the rest. */
public class FourPairs {
  static volatile int either, handed, before, after;

  public static void main(String[] args) throws Exception {
    CountDownLatch done = new CountDownLatch(1);
    before = 1;
    Thread other = new Thread(() -> {
      either = before;
      handed = 1;
      after = 1;
      done.countDown();
    });
    other.start();
    int seen = either;
    assert done.await(3, TimeUnit.SECONDS);
    seen += handed;
    other.join();
    seen += after;
  }
}
