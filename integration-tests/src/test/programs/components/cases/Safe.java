import java.time.Duration;
import java.util.*;
import java.util.concurrent.*;
import java.util.concurrent.atomic.*;
import java.util.concurrent.locks.*;
import java.util.function.*;

/** Thread-safe classes, in styles that invite false alarms. */
public class Safe {
  public static class Stack<T> {
    private record Node<T>(T value, Node<T> next) {}
    private final AtomicReference<Node<T>> top = new AtomicReference<>();
    public void push(T value) { top.updateAndGet(old -> new Node<>(value, old)); }
    public T pop() { Node<T> old = top.getAndUpdate(node -> node == null ? null : node.next()); return old == null ? null : old.value(); }
  }

  /** Its calls wait, and one of them counts the waiters. */
  public static class Slots {
    private final Deque<Integer> items = new ArrayDeque<>();
    private int waiting;
    public synchronized void put(int item) throws InterruptedException { while (items.size() == 1) wait(); items.add(item); notifyAll(); }
    public synchronized int take() throws InterruptedException {
      waiting++;
      try { while (items.isEmpty()) wait(); } finally { waiting--; }
      notifyAll();
      return items.remove();
    }
    public synchronized int takers() { return waiting; }
  }

  /** A call can end only if it has waited while another began. */
  public static class Pulse {
    private int count;
    public synchronized int next() throws InterruptedException { int seen = count; while (count == seen) wait(); return seen; }
    public synchronized void fire() { count++; notifyAll(); }
  }

  /** Every result differs by itself. */
  public static class Noisy {
    private final Random random = new Random();
    private int count;
    public synchronized int next() { return ++count; }
    public synchronized long stamp() { return System.nanoTime(); }
    public synchronized long millis() { return System.currentTimeMillis(); }
    public synchronized boolean coin() { return random.nextBoolean(); }
    public int die() { return ThreadLocalRandom.current().nextInt(6); }
    public String id() { return UUID.randomUUID().toString(); }
    public int hash() { return new Object().hashCode(); }
    public Object token() { return new Object(); }
    public String who() { return Thread.currentThread().getName(); }
  }

  /** What it hands out goes on changing. */
  public static class Views {
    public static class Cell { int value; }
    private final List<Integer> items = new ArrayList<>();
    private final Map<Integer, Integer> map = new ConcurrentHashMap<>();
    public synchronized void addTwo(int item) { items.add(item); items.add(item); map.put(item, items.size()); }
    public synchronized List<Integer> own() { return items; }
    public synchronized List<Integer> view() { return Collections.unmodifiableList(items); }
    public synchronized List<Integer> copy() { return new ArrayList<>(items); }
    public synchronized Iterator<Integer> iterator() { return items.iterator(); }
    public Set<Integer> keys() { return map.keySet(); }
    public synchronized Cell cell() { Cell cell = new Cell(); cell.value = items.size(); return cell; }
  }

  /** A thread of its own does the work, at some later time. */
  public static class Background {
    private final ExecutorService worker = Executors.newSingleThreadExecutor();
    private final AtomicInteger done = new AtomicInteger();
    public void submit() { worker.execute(done::incrementAndGet); }
    public int done() { return done.get(); }
  }

  public static class Timed {
    private final BlockingQueue<String> queue = new ArrayBlockingQueue<>(1);
    public boolean offer(String item, Duration patience) throws InterruptedException { return queue.offer(item, patience.toMillis(), TimeUnit.MILLISECONDS); }
    public String poll(long millis) throws InterruptedException { return queue.poll(millis, TimeUnit.MILLISECONDS); }
  }

  public static class Pool<T> {
    private final Deque<T> idle = new ArrayDeque<>();
    public Pool(int size, Supplier<T> maker) { for (int i = 0; i < size; i++) idle.add(maker.get()); }
    public synchronized T borrow() throws InterruptedException { while (idle.isEmpty()) wait(); return idle.remove(); }
    public synchronized void giveBack(T item) { idle.add(item); notifyAll(); }
  }

  /** Only the holder may unlock. */
  public static class SpinLock {
    private final AtomicBoolean taken = new AtomicBoolean();
    private int entries;
    public int lock() { while (!taken.compareAndSet(false, true)) Thread.onSpinWait(); return ++entries; }
    public void unlock() { taken.set(false); }
  }

  /** A lock is held from one call to the next, under names that do not say so. */
  public static class Gate {
    private final ReentrantLock lock = new ReentrantLock();
    public void shut() { lock.lock(); }
    public void free() { lock.unlock(); }
  }

  public static class Events {
    public record Event(String name, List<Integer> values) {}
    private final List<Consumer<Event>> listeners = new ArrayList<>();
    private final Map<String, Event> latest = new HashMap<>();
    public synchronized boolean listen(Consumer<Event> listener) { return listeners.add(listener); }
    public synchronized boolean forget(Consumer<Event> listener) { return listeners.remove(listener); }
    public synchronized Optional<Event> publish(Event event) { listeners.forEach(each -> each.accept(event)); return Optional.ofNullable(latest.put(event.name(), event)); }
    public synchronized int matching(Predicate<? super Event> test, Set<String> names) { return (int) latest.values().stream().filter(test).filter(event -> names.contains(event.name())).count(); }
    public void unguessable(Lock lock) {}
  }

  public static class PerThread {
    private final ThreadLocal<int[]> own = ThreadLocal.withInitial(() -> new int[1]);
    private final AtomicInteger total = new AtomicInteger();
    public int next() { total.incrementAndGet(); return ++own.get()[0]; }
  }

  /** Nothing changes it. */
  public record Constant(int value) {
    public int plus(int more) { return value + more; }
  }

  /** It gives up when another call is under way. */
  public static class Tries {
    private final ReentrantLock lock = new ReentrantLock();
    private int count;
    public boolean tryAdd() { if (!lock.tryLock()) return false; try { count++; return true; } finally { lock.unlock(); } }
    public int count() { lock.lock(); try { return count; } finally { lock.unlock(); } }
    public void quit() { System.exit(0); }
  }

  /** It reads the clock outside its lock, and two of its numbers may be equal by chance. */
  public static class Stamps {
    private int count;
    public String next() { long now = System.nanoTime(); synchronized (this) { return now + "-" + ++count; } }
    public int draw() { int drawn = (int) (Math.random() * 200); synchronized (this) { return drawn + ++count; } }
  }

  /** Its futures are completed by a pool, by its own thread, or by a later call. */
  public static class Async {
    private final AtomicInteger count = new AtomicInteger();
    private final ExecutorService one = Executors.newSingleThreadExecutor();
    private final CompletableFuture<String> opened = new CompletableFuture<>();
    private int confined;
    public CompletableFuture<Integer> next() { return CompletableFuture.supplyAsync(count::incrementAndGet); }
    public CompletableFuture<Integer> nextConfined() { return CompletableFuture.supplyAsync(() -> ++confined, one); }
    public CompletionStage<String> whenOpen() { return opened.minimalCompletionStage(); }
    public void open() { opened.complete("open"); }
  }
}
