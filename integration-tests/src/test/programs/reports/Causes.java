import java.util.*;
import java.util.concurrent.*;
import java.util.concurrent.atomic.*;
import java.util.concurrent.locks.*;

/** Small bugs whose causes only an experiment can tell. The argument is the method to run. */
public class Causes {
  interface Body {
    void run() throws Exception;
  }

  static final ConcurrentMap<String, Integer> stock = new ConcurrentHashMap<>(Map.of("tea", 2));

  final Map<String, Integer> names = new HashMap<>();
  final Deque<String> inbox = new ArrayDeque<>();
  final ReentrantLock lock = new ReentrantLock();
  final Condition filled = lock.newCondition();
  int count;
  int balance = 100;
  volatile int[] table;
  volatile String result;
  boolean stop;

  public static void main(String[] args) throws Exception {
    try {
      Causes.class.getDeclaredMethod(args[0]).invoke(new Causes());
    } catch (java.lang.reflect.InvocationTargetException e) {
      throw new AssertionError(e.getCause());
    }
  }

  static Thread start(String name, Body body) {
    Thread thread = new Thread(() -> {
      try {
        body.run();
      } catch (Exception e) {
        throw new AssertionError(e);
      }
    }, name);
    thread.start();
    return thread;
  }

  static void both(Body one, Body other) throws Exception {
    Thread thread = start("other", other);
    one.run();
    thread.join();
  }

  void add() {
    count++;
  }

  void subtract() {
    count--;
  }

  void lostUpdate() throws Exception {
    both(this::add, this::add);
    assert count == 2;
  }

  void twoWindows() throws Exception {
    both(this::add, this::subtract);
    assert count == 0;
  }

  void slowAdd() throws Exception {
    int seen = count;
    Thread.sleep(1);
    count = seen + 1;
  }

  void acrossASleep() throws Exception {
    both(this::slowAdd, this::slowAdd);
    assert count == 2;
  }

  synchronized int balance() {
    return balance;
  }

  synchronized void take(int amount) {
    balance -= amount;
  }

  void pay() {
    if (balance() >= 80) {
      take(80);
    }
  }

  void twoLockedCalls() throws Exception {
    both(this::pay, this::pay);
    assert balance() >= 0;
  }

  void publish() {
    table = new int[1];
    table[0] = 7;
  }

  void halfDone() throws Exception {
    both(this::publish, () -> {
      assert table == null || table[0] == 7;
    });
  }

  void missingJoin() {
    start("loader", () -> result = "done");
    assert result != null;
  }

  void shortTimeout() throws Exception {
    ExecutorService pool = Executors.newSingleThreadExecutor();
    pool.submit(() -> result = "done").get(100, TimeUnit.MILLISECONDS);
    pool.shutdown();
  }

  void plainMap() throws Exception {
    both(() -> names.put("a", 1), () -> names.put("q", 2));
    assert names.get("a") != null && names.get("q") != null;
  }

  void receive() throws Exception {
    lock.lock();
    try {
      while (inbox.isEmpty()) {
        filled.await();
      }
    } finally {
      lock.unlock();
    }
  }

  void send() {
    lock.lock();
    inbox.add("hello");
    lock.unlock();
  }

  void noSignal() throws Exception {
    both(this::receive, this::send);
  }

  void removeAll() {
    BlockingQueue<String> queue = new ArrayBlockingQueue<>(1, false, List.of("old"));
    start("putter", () -> queue.put("new"));
    queue.removeAll(List.of("old"));
  }

  void alwaysWrong() throws Exception {
    both(() -> result = "a", () -> result = "b");
    assert result == null;
  }

  void slowClock() {
    long deadline = System.nanoTime() + 1_000_000;
    assert System.nanoTime() < deadline;
  }

  void stopFlag() throws Exception {
    both(() -> stop = true, () -> {
      while (!stop) {}
    });
  }

  static boolean reserve(String item) {
    int left = stock.get(item);
    if (left == 0) return false;
    stock.put(item, left - 1);
    return true;
  }

  void orders() {
    ExecutorService web = Executors.newFixedThreadPool(3);
    AtomicInteger shipped = new AtomicInteger();
    List<CompletableFuture<Void>> all = new ArrayList<>();
    for (int i = 0; i < 4; i++) {
      all.add(CompletableFuture.supplyAsync(() -> reserve("tea"), web)
          .thenAccept(reserved -> shipped.addAndGet(reserved ? 1 : 0)));
    }
    all.forEach(CompletableFuture::join);
    web.shutdown();
    assert shipped.get() == 2;
  }

  /** A sound compare-and-set loop runs beside the bug, and must not get the blame. */
  void soundNeighbour() throws Exception {
    AtomicInteger calls = new AtomicInteger();
    Body body = () -> {
      for (int seen = calls.get(); !calls.compareAndSet(seen, seen + 1); seen = calls.get()) {}
      pay();
      stock.putIfAbsent("coffee", 1);
    };
    both(body, body);
    assert balance() >= 0;
  }

  volatile boolean paused;

  void leakedPermit() throws Exception {
    Semaphore slot = new Semaphore(1);
    Body work = () -> {
      slot.acquire();
      if (paused) return;
      slot.release();
    };
    both(() -> {
      paused = true;
      paused = false;
    }, work);
    work.run();
  }

  void crossedPermits() throws Exception {
    Semaphore left = new Semaphore(1), right = new Semaphore(1);
    both(() -> takeBoth(left, right), () -> takeBoth(right, left));
  }

  static void takeBoth(Semaphore first, Semaphore second) throws Exception {
    first.acquire();
    second.acquire();
    second.release();
    first.release();
  }

  void noAwaitTermination() {
    ExecutorService pool = Executors.newFixedThreadPool(3);
    AtomicInteger done = new AtomicInteger();
    for (int i = 0; i < 5; i++) pool.execute(() -> done.incrementAndGet());
    pool.shutdown();
    assert done.get() == 5;
  }

  void latchTooLow() throws Exception {
    CountDownLatch latch = new CountDownLatch(1);
    AtomicInteger done = new AtomicInteger();
    for (int i = 0; i < 2; i++) {
      start("worker", () -> {
        done.incrementAndGet();
        latch.countDown();
      });
    }
    latch.await();
    assert done.get() == 2;
  }

  void underReadLock() throws Exception {
    Lock read = new ReentrantReadWriteLock().readLock();
    Body body = () -> {
      read.lock();
      add();
      read.unlock();
    };
    both(body, body);
    assert count == 2;
  }

  void underStampedReadLock() throws Exception {
    StampedLock lock = new StampedLock();
    Body body = () -> {
      long stamp = lock.readLock();
      add();
      lock.unlockRead(stamp);
    };
    both(body, body);
    assert count == 2;
  }

  void afterTryUnlock() throws Exception {
    StampedLock lock = new StampedLock();
    Body body = () -> {
      lock.readLock();
      lock.tryUnlockRead();
      add();
    };
    both(body, body);
    assert count == 2;
  }

  void afterAnotherThreadsUnlock() throws Exception {
    StampedLock lock = new StampedLock();
    Body body = () -> {
      long stamp = lock.writeLock();
      start("helper", () -> lock.unlockWrite(stamp)).join();
      add();
    };
    both(body, body);
    assert count == 2;
  }

  void underTwoLocks() throws Exception {
    both(() -> {
      synchronized (this) { add(); }
    }, () -> {
      synchronized (names) { add(); }
    });
    assert count == 2;
  }

  void lateStop() throws Exception {
    BlockingQueue<String> queue = new LinkedBlockingQueue<>();
    both(() -> {
      queue.put("last");
      paused = true;
    }, () -> {
      while (!paused) queue.take();
    });
  }

  void swallowedInterrupt() throws Exception {
    BlockingQueue<String> queue = new LinkedBlockingQueue<>();
    start("worker", () -> {
      while (!Thread.currentThread().isInterrupted()) {
        try {
          queue.take();
        } catch (InterruptedException e) {
          count++;
        }
      }
    }).interrupt();
  }

  void permitBeforeSignal() throws Exception {
    Semaphore mutex = new Semaphore(1), items = new Semaphore(0);
    both(() -> {
      mutex.acquire();
      items.release();
      mutex.release();
    }, () -> takeBoth(mutex, items));
  }

  void lateEntry() throws Exception {
    BlockingQueue<Integer> wire = new LinkedBlockingQueue<>();
    Map<Integer, CountDownLatch> pending = new ConcurrentHashMap<>();
    CountDownLatch reply = new CountDownLatch(1);
    start("reader", () -> pending.getOrDefault(wire.take(), new CountDownLatch(1)).countDown());
    wire.add(1);
    pending.put(1, reply);
    reply.await();
  }

  void upgrade() {
    ReadWriteLock both = new ReentrantReadWriteLock();
    both.readLock().lock();
    both.writeLock().lock();
  }

  static class Greeter {
    final String name;

    Greeter(String name) {
      start("greeter", this::greet);
      this.name = name;
    }

    void greet() {
      name.length();
    }
  }

  void escape() {
    new Greeter("you");
  }

  volatile Map<String, String> settings;

  void emptyMap() throws Exception {
    start("loader", () -> {
      settings = new ConcurrentHashMap<>();
      settings.put("host", "here");
    });
    if (settings != null) settings.get("host").length();
  }
}
