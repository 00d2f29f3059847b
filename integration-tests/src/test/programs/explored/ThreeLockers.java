// outcomes: 90
// reach-runs: 90
// strategies: reach exitblock exitblock-rw
import java.util.*;
import java.util.concurrent.locks.*;

/** Three threads take a ReentrantLock twice each: 6!/(2!2!2!) orders. */
public class ThreeLockers {
  static final Lock LOCK = new ReentrantLock();
  static final StringBuilder ORDER = new StringBuilder();

  public static void main(String[] args) throws Exception {
    List<Thread> threads = new ArrayList<>();
    for (char name : "abc".toCharArray()) {
      threads.add(new Thread(() -> { for (int i = 0; i < 2; i++) { LOCK.lock(); ORDER.append(name); LOCK.unlock(); } }));
    }
    threads.forEach(Thread::start);
    for (Thread t : threads) t.join();
    System.out.println(ORDER);
  }
}
