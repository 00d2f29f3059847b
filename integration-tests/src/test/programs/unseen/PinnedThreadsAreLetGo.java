// expect: pass
// jdk: 21
import java.util.*;
import java.util.concurrent.*;

/** Virtual threads pin every carrier, but a platform thread does what they wait for. */
public class PinnedThreadsAreLetGo {
  static final CountDownLatch loaded = new CountDownLatch(1);

  static class Settings {
    static { try { loaded.await(); } catch (InterruptedException e) { throw new AssertionError(e); } }
    static synchronized void use() {}
  }

  public static void main(String[] args) throws Exception {
    List<Thread> threads = new ArrayList<>();
    for (int i = 0; i < 8; i++) threads.add(Thread.ofVirtual().start(() -> Settings.use()));
    threads.add(Thread.ofVirtual().start(Thread::yield));
    Thread.sleep(100);
    loaded.countDown();
    for (Thread thread : threads) thread.join();
  }
}
