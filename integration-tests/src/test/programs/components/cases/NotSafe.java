import java.text.SimpleDateFormat;
import java.util.*;
import java.util.concurrent.*;
import java.util.concurrent.atomic.*;
import java.util.concurrent.locks.*;
import java.util.function.*;

/** Each class has one bug, which threadsafe must find. */
public class NotSafe {
  public static class Counter {
    private int count;
    public int next() { return ++count; }
  }

  public static class Names {
    private final Map<String, Boolean> taken = new ConcurrentHashMap<>();
    public boolean register(String name) { if (taken.containsKey(name)) return false; taken.put(name, true); return true; }
  }

  /** Only its iterator shows what was lost. */
  public static class Bag<T> implements Iterable<T> {
    private final List<T> items = new ArrayList<>();
    public void add(T item) { items.add(item); }
    public Iterator<T> iterator() { return items.iterator(); }
  }

  /** Only toString does. */
  public static class Tally {
    private int count;
    public void add() { count++; }
    public String toString() { return "count " + count; }
  }

  public static class Lazy {
    private Object value;
    public Object get() { if (value == null) value = new Object(); return value; }
  }

  public static class Dates {
    private static final SimpleDateFormat FORMAT = new SimpleDateFormat("ss.SSS");
    public static String format(long millis) { return FORMAT.format(new Date(millis)); }
  }

  public static class Torn {
    public record Point(int x, int y) {}
    private volatile int x, y;
    public synchronized void move(int to) { x = to; y = to; }
    public Point where() { return new Point(x, y); }
  }

  public static class Account {
    private int balance = 5;
    public synchronized void transfer(Account to, int amount) { synchronized (to) { balance -= amount; to.balance += amount; } }
  }

  public static class NeverWakes {
    private final Queue<String> items = new LinkedList<>();
    public synchronized void send(String item) { items.add(item); }
    public synchronized String receive() throws InterruptedException { while (items.isEmpty()) wait(); return items.remove(); }
  }

  public static class IfForWhile {
    private int permits;
    public synchronized void give() { permits++; notifyAll(); }
    public synchronized int take() throws InterruptedException { if (permits == 0) wait(); return --permits; }
  }

  public static class KeepsLock {
    private final ReentrantLock lock = new ReentrantLock();
    private boolean done;
    public void once() { lock.lock(); if (done) return; done = true; lock.unlock(); }
  }

  /** Two threads may get one object. */
  public static class Pool<T> {
    private final List<T> idle = new CopyOnWriteArrayList<>();
    public Pool(int size, Supplier<T> maker) { for (int i = 0; i < size; i++) idle.add(maker.get()); }
    public T borrow() { T first = idle.stream().findFirst().orElse(null); idle.remove(first); return first; }
    public void giveBack(T item) { idle.add(item); }
  }

  /** Each result alone could be right, but not after the other call has ended. */
  public static class LateFlush {
    private final AtomicInteger pending = new AtomicInteger();
    private final AtomicInteger total = new AtomicInteger();
    public void add() { pending.incrementAndGet(); }
    public void flush() { total.addAndGet(pending.getAndSet(0)); }
    public int flushed() { flush(); return total.get(); }
  }

  /** A random result beside the bug must not hide it. */
  public static class NoisyCounter {
    private int count;
    public int next() { return ++count; }
    public long stamp() { return System.nanoTime(); }
  }

  /** Only its size is wrong. */
  public static class Sized {
    private final Queue<Integer> items = new ConcurrentLinkedQueue<>();
    private final AtomicInteger size = new AtomicInteger();
    public void offer(int item) { items.add(item); size.incrementAndGet(); }
    public Integer poll() { Integer item = items.poll(); if (item != null) size.decrementAndGet(); return item; }
    public int size() { return size.get(); }
  }

  /** Needs a stale read. */
  public static class Flag {
    private boolean set;
    public synchronized void set() { set = true; }
    public boolean isSet() { return set; }
  }

  public static class Futures {
    private volatile int count;
    public CompletableFuture<Integer> next() { return CompletableFuture.completedFuture(++count); }
  }

  public static class TornCopy {
    public static class Stats { public final int hits, total; Stats(int hits, int total) { this.hits = hits; this.total = total; } }
    private volatile int hits, total;
    public synchronized void hit() { hits++; total++; }
    public Stats stats() { return new Stats(hits, total); }
  }

  public static class KeepsSpinLock {
    private final AtomicBoolean taken = new AtomicBoolean();
    private boolean done;
    public void once() { while (!taken.compareAndSet(false, true)) Thread.onSpinWait(); if (done) return; done = true; taken.set(false); }
  }

  /** Its ids differ from run to run, but two must never be equal. */
  public static class Ids {
    private volatile int count;
    public String next() { return System.currentTimeMillis() + "-" + ++count; }
  }

  /** Needs two objects. */
  public static class Shared {
    private static int count;
    public synchronized int next() { return ++count; }
  }

  public static class Async {
    private int count;
    public CompletableFuture<Integer> next() { return CompletableFuture.supplyAsync(() -> ++count); }
  }
}
