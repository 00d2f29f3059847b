// expect: pass
// runs: 4
/** Hundreds of thousands of operations that leave the heap as it was are no livelock. */
public class LongSynchronizedLoop {
  public static void main(String[] args) throws Exception {
    Object lock = new Object();
    Runnable work = () -> { for (int i = 0; i < 300_000; i++) synchronized (lock) { } };
    Thread t = new Thread(work);
    t.start();
    work.run();
    t.join(10_000);
    assert !t.isAlive();
  }
}
