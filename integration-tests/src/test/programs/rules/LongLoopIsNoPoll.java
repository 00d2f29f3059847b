// expect: pass
// runs: 60
import java.util.Collections;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;

/** These loops leave the shared heap as it was, but they get on, so the timeout must not come. */
public class LongLoopIsNoPoll {
  static final AtomicInteger BUSY = new AtomicInteger();

  static void enterAndLeave() {
    while (!BUSY.compareAndSet(0, 1)) {
      Thread.onSpinWait();
    }
    BUSY.set(0);
  }

  public static void main(String[] args) throws Exception {
    CountDownLatch done = new CountDownLatch(1);
    new Thread(
            () -> {
              for (String unused : Collections.nCopies(10_000, "")) {
                enterAndLeave();
              }
              for (int i = 0; i < 10_000; i++) {
                enterAndLeave();
              }
              done.countDown();
            })
        .start();
    assert done.await(1, TimeUnit.SECONDS);
  }
}
