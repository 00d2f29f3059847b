// expect: pass
import java.util.*;
import java.util.concurrent.*;
import java.util.concurrent.locks.*;
import java.util.function.*;

/** Loops that look idle, or run long, and end. */
public class WaitsThatEnd {
  static volatile boolean rung;
  static int left = 300_000;

  static int depth(Iterator<Integer> items) {
    int sum = 0;
    while (items.hasNext()) sum += items.next() + depth(Collections.emptyIterator());
    return sum;
  }

  static void visit(Iterator<Integer> items) {
    while (items.hasNext()) { items.next(); visit(Collections.emptyIterator()); }
  }

  public static void main(String[] args) throws Exception {
    Thread sleeper = new Thread(() -> { LockSupport.parkNanos(3_600_000_000_000L); rung = true; });
    sleeper.start();
    while (!rung) Thread.onSpinWait();
    long end = System.currentTimeMillis() + 60_000;
    while (System.currentTimeMillis() < end) { }
    while (sleeper.isAlive()) { }
    List<Integer> items = Collections.nCopies(2000, 1);
    visit(items.iterator());
    assert depth(items.iterator()) == 2000;
    do { left--; } while (left > 0);
    Queue<Integer> queue = new ConcurrentLinkedQueue<>(items);
    while (queue.poll() != null) { }
    while (ThreadLocalRandom.current().nextInt(3000) != 0) { }
    Supplier<Integer> next = items.iterator()::next;
    try { while (next.get() == 1) { } } catch (NoSuchElementException expected) { }
  }
}
