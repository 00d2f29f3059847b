// expect: pass
// runs: 3
import java.lang.ref.WeakReference;

/** Nothing but the program keeps a thread alive that has ended. One that it holds stays the same. */
public class EndedThreadIsCollected {
  public static void main(String[] args) throws Exception {
    Thread kept = new Thread(() -> {});
    kept.start();
    kept.join();
    WeakReference<Thread> dropped = startAndJoin();
    for (int tries = 0; dropped.get() != null; tries++) {
      assert tries < 20 : "the thread was never collected";
      System.gc();
    }
    assert kept.getState() == Thread.State.TERMINATED;
  }

  static WeakReference<Thread> startAndJoin() throws InterruptedException {
    Thread thread = new Thread(() -> {});
    thread.start();
    thread.join();
    return new WeakReference<>(thread);
  }
}
