// expect: pass
// runs: 20
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/** A timeout that will never come still makes a thread TIMED_WAITING. */
public class EndlessWaitsAreTimed {
  interface Wait {
    void forAges() throws InterruptedException;
  }

  public static void main(String[] args) throws Exception {
    Thread main = Thread.currentThread();
    List<Wait> waits =
        List.of(
            () -> main.join(Long.MAX_VALUE),
            () -> LockSupport.parkNanos(Long.MAX_VALUE),
            () -> LockSupport.parkUntil(Long.MAX_VALUE),
            () -> new CountDownLatch(1).await(Long.MAX_VALUE, TimeUnit.DAYS),
            () -> {
              synchronized (args) {
                args.wait(Long.MAX_VALUE);
              }
            });
    for (Wait wait : waits) {
      Thread waiter =
          new Thread(
              () -> {
                try {
                  wait.forAges();
                } catch (InterruptedException expected) {
                  // Told to stop.
                }
              });
      waiter.start();
      Thread.sleep(1000);
      assert waiter.getState() == Thread.State.TIMED_WAITING : waiter.getState();
      waiter.interrupt();
      waiter.join();
    }
  }
}
