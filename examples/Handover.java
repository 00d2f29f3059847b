import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** A correct program: the latch hands the result over. */
public class Handover {
  static volatile int progress;
  static volatile int result;

  public static void main(String[] args) throws Exception {
    CountDownLatch done = new CountDownLatch(1);
    Runnable work =
        () -> {
          progress = 1;
          result = 42;
          done.countDown();
        };
    new Thread(work).start();
    System.out.println(progress == 0 ? "not begun" : "begun");
    assert done.await(3, TimeUnit.SECONDS);
    assert result == 42;
  }
}
