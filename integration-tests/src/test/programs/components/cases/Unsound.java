import java.util.*;
import java.util.concurrent.*;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;

/** Each class has one bug. */
public class Unsound {
  public static class IfForWhile {
    private final List<String> items = new ArrayList<>();

    public synchronized void put(String item) { items.add(item); notifyAll(); }

    public synchronized String take() throws InterruptedException {
      if (items.isEmpty()) wait();
      return items.remove(0);
    }
  }

  /** Needs two waiters and a release that barges. */
  public static class NotifiesOnlyAtZero {
    private int permits;

    public synchronized void acquire() throws InterruptedException {
      while (permits == 0) wait();
      permits--;
    }

    public synchronized void release() {
      if (permits++ == 0) notify();
    }
  }

  /** Needs three waiters. */
  public static class WakesTwo {
    private boolean open;

    public synchronized void pass() throws InterruptedException {
      while (!open) wait();
    }

    public synchronized void open() { open = true; notify(); notify(); }
  }

  public static class WrongCondition {
    private final ReentrantLock lock = new ReentrantLock();
    private final Condition opened = lock.newCondition();
    private boolean open;

    public void pass() throws InterruptedException {
      lock.lock();
      try { while (!open) opened.await(); } finally { lock.unlock(); }
    }

    public void open() {
      lock.lock();
      try { open = true; opened.signal(); } finally { lock.unlock(); }
    }
  }

  public static class TwoOrders {
    private final Object a = new Object();
    private final Object b = new Object();

    public void left() { synchronized (a) { synchronized (b) {} } }

    public void right() { synchronized (b) { synchronized (a) {} } }
  }

  public static class NestedMonitor {
    private final Object inner = new Object();
    private boolean ready;

    public synchronized void await() throws InterruptedException {
      synchronized (inner) { while (!ready) inner.wait(); }
    }

    public synchronized void fire() {
      synchronized (inner) { ready = true; inner.notifyAll(); }
    }
  }

  public static class CheckThenAct {
    private final List<String> items = new ArrayList<>();

    public synchronized void add(String item) { items.add(item); }

    public String poll() {
      synchronized (this) { if (items.isEmpty()) return null; }
      synchronized (this) { return items.remove(0); }
    }
  }

  public static class ForgetsUnlock {
    private final ReentrantLock lock = new ReentrantLock();
    private boolean done;

    public void once() {
      lock.lock();
      if (done) return;
      done = true;
      lock.unlock();
    }
  }

  public static class NotifiesUnlocked {
    private volatile boolean ready;

    public void fire() { ready = true; notifyAll(); }
  }

  public static class Endless {
    private int turns;

    public synchronized void spin() {
      while (true) turns++;
    }
  }

  public static class Racy {
    private static int made;
    private Object lock = new Object();
    private final List<String> log = new ArrayList<>();

    public synchronized void count() { made++; }

    public void renew() { synchronized (lock) { lock = new Object(); } }

    public synchronized void log(String line) { log.add(line); }

    public List<String> lines() { return log; }
  }

  public static class TicketLock {
    private long next, serving;
    public synchronized void lock() throws InterruptedException { long mine = next++; while (mine != serving) wait(); }
    public synchronized void unlock() { serving++; notify(); }
  }

  public static class QueueLock {
    private final Deque<Thread> line = new ArrayDeque<>();
    public synchronized void lock() throws InterruptedException { line.add(Thread.currentThread()); while (line.peek() != Thread.currentThread()) wait(); }
    public synchronized void unlock() { line.remove(); notify(); }
  }

  
  public static class KeyLock {
    private final Set<Object> held = new HashSet<>();
    public synchronized void lock(Object key) throws InterruptedException { while (!held.add(key)) wait(); }
    public synchronized void unlock(Object key) { held.remove(key); notify(); }
  }

  public static class SemaphoreBuffer {
    private final Semaphore mutex = new Semaphore(1), items = new Semaphore(0), slots = new Semaphore(1);
    public void put() throws InterruptedException { mutex.acquire(); slots.acquire(); mutex.release(); items.release(); }
    public void take() throws InterruptedException { items.acquire(); mutex.acquire(); mutex.release(); slots.release(); }
  }

  public static class TakesARecord {
    public record Letter(String from, List<Integer> pages) {}
    private final Queue<Letter> letters = new LinkedList<>();
    public synchronized void send(Letter letter) { letters.add(letter); }
    public synchronized Letter receive() throws InterruptedException { while (letters.isEmpty()) wait(); return letters.remove(); }
  }

  /** An interrupted waiter's ticket is never served. */
  public static class LosesATicket {
    private long next, serving;
    public synchronized void lock() throws InterruptedException { long mine = next++; while (mine != serving) wait(); }
    public synchronized void unlock() { serving++; notifyAll(); }
  }

  /** Whoever waits for the old latch is never let through. */
  public static class SwapsItsLatch {
    private volatile java.util.concurrent.CountDownLatch latch = new java.util.concurrent.CountDownLatch(1);
    public void pass() throws InterruptedException { latch.await(); }
    public void open() { latch = new java.util.concurrent.CountDownLatch(0); }
  }

  public static class InterruptsItself {
    private int items;
    public synchronized void take() { while (items == 0) try { wait(); } catch (InterruptedException e) { Thread.currentThread().interrupt(); } items--; }
    public synchronized void put() { items++; notifyAll(); }
  }
}
