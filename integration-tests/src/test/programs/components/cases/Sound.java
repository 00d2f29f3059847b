import java.util.*;
import java.util.concurrent.*;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;

/** Correct classes, in styles that invite false alarms. */
public class Sound {
  public static class Conditions {
    private final Lock lock = new ReentrantLock();
    private final Condition room = lock.newCondition();
    private final Condition some = lock.newCondition();
    private final Queue<String> items = new ArrayDeque<>();
    private final int capacity;

    public Conditions(int capacity) { this.capacity = capacity; }

    public void put(String item) throws InterruptedException {
      lock.lock();
      try {
        while (items.size() == capacity) room.await();
        items.add(item);
        some.signal();
      } finally { lock.unlock(); }
    }

    public String take() throws InterruptedException {
      lock.lock();
      try {
        while (items.isEmpty()) some.await();
        room.signal();
        return items.remove();
      } finally { lock.unlock(); }
    }
  }

  public static class Permits {
    private int permits;

    public Permits(int permits) { this.permits = permits; }

    public synchronized void acquire() throws InterruptedException {
      while (permits == 0) wait();
      permits--;
    }

    public synchronized void release() { permits++; notify(); }
  }

  public static class Closable {
    private final Object lock = new Object();
    private final LinkedList<Object> items = new LinkedList<>();
    private boolean closed;

    public void add(Object item) {
      synchronized (lock) { check(); items.add(item); lock.notifyAll(); }
    }

    public Object take() throws InterruptedException {
      synchronized (lock) {
        for (check(); items.isEmpty(); check()) lock.wait();
        return items.removeFirst();
      }
    }

    public void close() {
      synchronized (lock) { closed = true; lock.notifyAll(); }
    }

    void check() {
      if (closed) throw new IllegalStateException("closed");
    }
  }

  public static class Barrier {
    private final int parties;
    private int arrived;
    private int generation;

    public Barrier(int parties) { this.parties = parties; }

    public synchronized void await() throws InterruptedException {
      int mine = generation;
      if (++arrived == parties) { arrived = 0; generation++; notifyAll(); }
      while (mine == generation) wait();
    }
  }

  public static class OwnedLock {
    private Thread owner;

    public synchronized void lock() throws InterruptedException {
      while (owner != null) wait();
      owner = Thread.currentThread();
    }

    public synchronized boolean tryLock() {
      if (owner != null) return false;
      owner = Thread.currentThread();
      return true;
    }

    public synchronized void unlock() {
      if (owner != Thread.currentThread()) throw new AssertionError("not the owner");
      owner = null;
      notify();
    }
  }

  public static class Timed {
    private Object value;

    public synchronized void offer(Object item) { value = item; notifyAll(); }

    public synchronized Object poll(long millis) throws InterruptedException {
      long deadline = System.currentTimeMillis() + millis;
      for (long left = millis; value == null && left > 0; left = deadline - System.currentTimeMillis()) wait(left);
      Object item = value;
      value = null;
      return item;
    }
  }

  /** A consumer waits with the outer lock, which producers do not need. */
  public static class OneTaker {
    private final Object takers = new Object();
    private boolean full;

    public synchronized void fill() { full = true; notifyAll(); }

    public void empty() throws InterruptedException {
      synchronized (takers) {
        synchronized (this) {
          while (!full) wait();
          full = false;
        }
      }
    }
  }

  public static class SpinLock {
    private final AtomicInteger taken = new AtomicInteger();

    public void lock() {
      while (!taken.compareAndSet(0, 1)) Thread.onSpinWait();
    }

    public void unlock() { taken.set(0); }
  }

  public static class Cache {
    private final ReentrantReadWriteLock both = new ReentrantReadWriteLock();
    private final Lock read = both.readLock();
    private boolean filled;

    public boolean get() {
      read.lock();
      try { return filled; } finally { read.unlock(); }
    }

    public void flip() {
      begin();
      try { filled = !filled; } finally { both.writeLock().unlock(); }
    }

    private void begin() { both.writeLock().lock(); }
  }

  public static class TicketLock {
    private long next, serving;
    public synchronized void lock() {
      boolean interrupted = false;
      for (long mine = next++; mine != serving; ) {
        try { wait(); } catch (InterruptedException e) { interrupted = true; }
      }
      if (interrupted) Thread.currentThread().interrupt();
    }
    public synchronized void unlock() { serving++; notifyAll(); }
  }

  public static class SemaphoreBuffer {
    private final Semaphore mutex = new Semaphore(1), items = new Semaphore(0), slots = new Semaphore(1);
    public void put() throws InterruptedException { slots.acquire(); mutex.acquire(); mutex.release(); items.release(); }
    public void take() throws InterruptedException { items.acquire(); mutex.acquire(); mutex.release(); slots.release(); }
  }

  /** An interrupted writer takes its count back, and wakes the readers behind it. */
  public static class WritersFirst {
    private int readers, waiting;
    private boolean writing;
    public synchronized void lockRead() throws InterruptedException { while (writing || waiting > 0) wait(); readers++; }
    public synchronized void unlockRead() { readers--; notifyAll(); }
    public synchronized void lockWrite() throws InterruptedException {
      waiting++;
      try { while (writing || readers > 0) wait(); writing = true; } finally { waiting--; notifyAll(); }
    }
    public synchronized void unlockWrite() { writing = false; notifyAll(); }
  }

  /** A second taker waits for ever, with or without an interrupt. */
  public static class OneShot {
    private boolean given, full;
    private int cancelled;
    public synchronized void give() { if (!given) full = true; given = true; notifyAll(); }
    public synchronized void take() {
      try { while (!full) wait(); full = false; } catch (InterruptedException e) { cancelled++; throw new IllegalStateException(e); }
    }
  }
}
