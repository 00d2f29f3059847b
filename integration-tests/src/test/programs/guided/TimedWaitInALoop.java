// expect: exception
// never-says: not in a loop|did not repeat
/** The gap is between the timeout and the cancel. No remedy may do away with the timeout. */
public class TimedWaitInALoop {
  boolean granted, cancelled;

  synchronized boolean await(long millis) throws InterruptedException {
    long end = System.currentTimeMillis() + millis;
    if (granted) return true;
    for (long left = millis; left > 0; left = end - System.currentTimeMillis()) {
      wait(left);
      if (granted) return true;
    }
    return false;
  }

  synchronized void grant() {
    granted = !cancelled;
    notifyAll();
  }

  synchronized void cancel() {
    cancelled = true;
  }

  public static void main(String[] args) throws Exception {
    TimedWaitInALoop lease = new TimedWaitInALoop();
    Thread pool = new Thread(lease::grant);
    pool.start();
    boolean taken = lease.await(20);
    if (!taken) lease.cancel();
    pool.join();
    assert taken == lease.granted : "granted, but never taken";
  }
}
