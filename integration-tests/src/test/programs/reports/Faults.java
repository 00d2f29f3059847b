import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;

/** One small bug for each cause that a report can name. The argument is the method to run. */
public class Faults {
  interface Body {
    void run() throws Exception;
  }

  volatile boolean ready;
  int items;

  public static void main(String[] args) throws Exception {
    Faults faults = new Faults();
    switch (args[0]) {
      case "missedSignal" -> faults.missedSignal();
      case "missedCondition" -> faults.missedCondition();
      case "wrongWaiter" -> faults.wrongWaiter();
      case "uncheckedWait" -> faults.uncheckedWait();
      case "nestedMonitor" -> faults.nestedMonitor();
      case "neverUnlocked" -> faults.neverUnlocked();
      case "sleepAndHope" -> faults.sleepAndHope();
      case "checkThenAct" -> faults.checkThenAct();
      case "endlessSpin" -> faults.endlessSpin();
      case "tooFewPermits" -> faults.tooFewPermits();
      case "race" -> faults.race();
      default -> throw new IllegalArgumentException(args[0]);
    }
  }

  static Thread start(String name, Body body) {
    Thread thread = new Thread(() -> {
      try {
        body.run();
      } catch (RuntimeException e) {
        throw e;
      } catch (Exception e) {
        throw new AssertionError(e);
      }
    }, name);
    thread.start();
    return thread;
  }

  synchronized void open() {
    ready = true;
    notify();
  }

  synchronized void await() throws InterruptedException {
    wait();
  }

  void missedSignal() throws Exception {
    start("opener", this::open);
    if (!ready) {
      await();
    }
  }

  void missedCondition() throws Exception {
    ReentrantLock lock = new ReentrantLock();
    Condition opened = lock.newCondition();
    start("opener", () -> {
      lock.lock();
      opened.signal();
      lock.unlock();
    });
    lock.lock();
    opened.await();
    lock.unlock();
  }

  void wrongWaiter() throws Exception {
    start("first", this::await);
    start("second", this::await);
    Thread.sleep(1000);
    open();
  }

  synchronized void take() throws InterruptedException {
    if (items == 0) {
      wait();
    }
    if (--items < 0) {
      throw new IllegalStateException("took from an empty buffer");
    }
  }

  synchronized void uncheckedWait() throws Exception {
    start("first", this::take);
    start("second", this::take);
    wait(1000);
    items++;
    notifyAll();
  }

  void nestedMonitor() throws Exception {
    Object outer = new Object();
    synchronized (outer) {
      start("opener", () -> {
        synchronized (outer) {
          open();
        }
      });
      await();
    }
  }

  void neverUnlocked() throws Exception {
    ReentrantLock lock = new ReentrantLock();
    start("careless", lock::lock).join();
    lock.lock();
  }

  void sleepAndHope() throws Exception {
    start("loader", () -> ready = true);
    Thread.sleep(50);
    if (!ready) {
      System.exit(4);
    }
  }

  void checkThenAct() throws Exception {
    ConcurrentHashMap<String, Integer> cache = new ConcurrentHashMap<>();
    AtomicInteger loads = new AtomicInteger();
    Runnable load = () -> {
      if (!cache.containsKey("key")) {
        cache.put("key", loads.incrementAndGet());
      }
    };
    ExecutorService pool = Executors.newSingleThreadExecutor();
    var other = pool.submit(load);
    load.run();
    other.get();
    pool.shutdown();
    assert loads.get() == 1 : "loaded twice";
  }

  void endlessSpin() {
    start("idler", () -> {});
    while (!ready) {
      Thread.onSpinWait();
    }
  }

  void tooFewPermits() throws Exception {
    Semaphore seats = new Semaphore(2);
    start("guest", () -> seats.acquire());
    seats.acquire(2);
  }

  void race() throws Exception {
    Thread writer = start("writer", () -> items = 1);
    items = 2;
    writer.join();
  }
}
