// expect: dormancy
// with: memory=weak
import java.util.concurrent.atomic.*;
import java.util.concurrent.locks.*;

/** Each thread writes and then reads, and a release store may pass the read. */
public class ReleaseLosesAWakeup {
  public static void main(String[] args) {
    AtomicReference<String> item = new AtomicReference<>();
    AtomicBoolean parked = new AtomicBoolean();
    Thread taker = Thread.currentThread();
    new Thread(() -> { item.setRelease("x"); if (parked.get()) LockSupport.unpark(taker); }).start();
    parked.set(true);
    while (item.get() == null) LockSupport.park();
  }
}
