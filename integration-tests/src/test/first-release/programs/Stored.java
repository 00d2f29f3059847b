import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.ReentrantLock;

/** What the stored files are of. They name its lines, so it must stay exactly as it is. */
public class Stored {
  static final Object lock = new Object();
  static int count;
  static int waiting;
  static boolean ready;

  interface Work {
    void run(int id) throws InterruptedException;
  }

  static void together(int threads, Work work) throws InterruptedException {
    List<Thread> all = new ArrayList<>();
    for (int i = 0; i < threads; i++) {
      int id = i;
      all.add(new Thread(() -> {
        try {
          work.run(id);
        } catch (InterruptedException e) {
          throw new AssertionError(e);
        }
      }));
      all.get(i).start();
    }
    for (Thread thread : all) {
      thread.join();
    }
  }

  static void wakesTheWrongOne(int id) throws InterruptedException {
    Thread.sleep(1000L * id);
    synchronized (lock) {
      if (id == 2) {
        lock.notify();
      } else {
        lock.wait();
        assert id == 0 || ready : "the later waiter went first";
        ready = true;
        lock.notify();
      }
    }
  }

  static void waitsWithoutALoop(int id) throws InterruptedException {
    Thread.sleep(1000L * id);
    synchronized (lock) {
      if (id == 0) {
        lock.wait();
        assert ready : "woke too early";
      } else {
        ready = true;
        lock.notify();
      }
    }
  }

  static void checksThenActs(Map<String, Integer> map) throws InterruptedException {
    ReentrantLock guard = new ReentrantLock();
    together(2, id -> {
      if (!map.containsKey("key")) {
        map.put("key", id);
        guard.lock();
        count++;
        guard.unlock();
      }
    });
    assert count == 1 : "both put";
  }

  public static void main(String[] args) throws InterruptedException {
    switch (args[0]) {
      case "notify" -> together(3, Stored::wakesTheWrongOne);
      case "spurious" -> together(2, Stored::waitsWithoutALoop);
      case "concurrent" -> checksThenActs(new ConcurrentHashMap<>());
      case "plain" -> checksThenActs(new HashMap<>());
      case "endless" -> {
        while (true) {
          Thread.sleep(++count);
        }
      }
      default -> together(2, id -> {
        synchronized (lock) {
          System.out.print(id);
        }
      });
    }
  }
}
