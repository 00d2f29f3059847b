// expect: pass
// runs: 20
import java.lang.ref.*;
import java.util.concurrent.*;

/** A weak reference is cleared when the program asks for a collection, and at no other time. */
public class WeakReferences {
  public static void main(String[] args) throws Exception {
    ReferenceQueue<Object> queue = new ReferenceQueue<>();
    Object referent = new Object();
    synchronized (referent) { referent.notifyAll(); }
    WeakReference<Object> weak = new WeakReference<>(referent, queue);
    referent = null;
    long total = 0;
    for (int i = 0; i < 200; i++) total += new byte[1 << 20].length;
    assert weak.get() != null && total > 0;
    Thread reaper = new Thread(() -> { try { assert queue.remove() == weak; } catch (InterruptedException e) { throw new AssertionError(e); } });
    reaper.start();
    while (weak.get() != null) System.gc();
    reaper.join();
    CountDownLatch cleaned = new CountDownLatch(1);
    Cleaner.create().register(new Object(), cleaned::countDown);
    do { System.gc(); } while (!cleaned.await(1, TimeUnit.SECONDS));
  }
}
