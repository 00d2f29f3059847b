// expect: pass
// jdk: 21
// varies: yes
import java.util.concurrent.*;

/** Virtual threads keep their nature, and block like any others. */
public class VirtualRules {
  sealed interface Shape { }
  enum Corner implements Shape { SHARP, ROUND; int uses; }

  public static void main(String[] args) throws Exception {
    Object lock = new Object();
    Thread t = Thread.ofVirtual().name("v").start(() -> {
      assert Thread.currentThread().isVirtual() && Thread.currentThread().isDaemon();
      try { synchronized (lock) { lock.wait(); } } catch (InterruptedException e) { System.out.println(Thread.currentThread()); }
    });
    assert !t.join(java.time.Duration.ofHours(1)) && t.getState() == Thread.State.WAITING;
    t.interrupt();
    t.join();
    try (ExecutorService pool = Executors.newVirtualThreadPerTaskExecutor()) {
      for (int i = 0; i < 5; i++) {
        int id = i;
        pool.submit(() -> { Thread.sleep(java.time.Duration.ofSeconds(1)); System.out.print(id); return null; });
      }
    }
    Shape shape = Corner.ROUND;
    assert switch (shape) { case Corner.SHARP -> false; case Corner.ROUND -> Corner.ROUND.uses++ == 0; };
  }
}
