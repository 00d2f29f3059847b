// expect: pass
// with: races=fail
import java.util.*;
import java.util.concurrent.*;
import java.util.concurrent.atomic.*;
import java.util.concurrent.locks.*;
import java.util.stream.*;

/** Data goes from thread to thread in many correct ways. */
public class SafePublication {
  static class Box { int value; Box(int value) { this.value = value; } }
  static class Holder { static final Box BOX = new Box(1); }
  static class Guarded extends HashMap<Integer, Integer> {
    @Override public synchronized Integer put(Integer key, Integer value) { return super.put(key, value); }
  }
  static class Gate extends AbstractQueuedSynchronizer {
    @Override protected boolean tryAcquire(int one) { return compareAndSetState(0, 1); }
    @Override protected boolean tryRelease(int one) { setState(0); return true; }
  }

  public static void main(String[] args) throws Exception {
    ConcurrentMap<Integer, Box> cache = new ConcurrentHashMap<>();
    Set<Box> set = Collections.newSetFromMap(new ConcurrentHashMap<>());
    List<Box> copies = new CopyOnWriteArrayList<>(), locked = Collections.synchronizedList(new ArrayList<>());
    Map<Integer, Integer> guarded = new Guarded(), shared = new HashMap<>(Map.of(1, 1));
    ReadWriteLock lock = new ReentrantReadWriteLock();
    AtomicReference<Box> latest = new AtomicReference<>(new Box(0));
    Box counter = new Box(0), gated = new Box(0), phased = new Box(0);
    CyclicBarrier barrier = new CyclicBarrier(2, () -> phased.value++);
    Gate gate = new Gate();
    Callable<Integer> work = () -> {
      int sum = Holder.BOX.value + cache.computeIfAbsent(1, Box::new).value + shared.get(1);
      set.add(new Box(1)); copies.add(new Box(2)); locked.add(new Box(3)); guarded.put(1, 1);
      for (Box box : new ArrayList<>(set)) sum += box.value;
      for (Box box : copies) sum += box.value;
      sum += locked.get(0).value + latest.updateAndGet(box -> new Box(box.value + 1)).value;
      sum += cache.values().stream().mapToInt(box -> box.value).sum();
      lock.writeLock().lock(); counter.value++; lock.writeLock().unlock();
      lock.readLock().lock(); sum += counter.value; lock.readLock().unlock();
      gate.acquire(1); gated.value++; gate.release(1);
      barrier.await();
      return sum + phased.value;
    };
    ExecutorService pool = Executors.newFixedThreadPool(2);
    pool.invokeAll(List.of(work, work));
    pool.execute(() -> counter.value++);
    pool.shutdown();
    assert pool.awaitTermination(1, TimeUnit.HOURS) && counter.value == 3;
    CompletableFuture.runAsync(() -> counter.value++).thenRunAsync(() -> counter.value++).join();
    int[] cells = new int[16];
    IntStream.range(0, 16).parallel().forEach(i -> cells[i] = counter.value);
    assert IntStream.range(0, 16).parallel().mapToObj(i -> cells[i]).collect(Collectors.toList()).size() == 16;
    Thread t = new Thread(() -> { try { Thread.sleep(Long.MAX_VALUE); } catch (InterruptedException e) { counter.value++; } });
    t.start();
    counter.value++;
    t.interrupt();
    while (t.isAlive()) Thread.yield();
    counter.value++;
  }
}
