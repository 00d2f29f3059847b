package dev.serialize.it.differential;

import dev.serialize.it.differential.Statement.Call;
import java.util.List;

/** The JDK objects that generated programs share, and the calls that they make on them. */
final class Library {
  /**
   * One object.
   *
   * @param atEnd what the main thread does with it after the joins
   * @param calls expressions, or statements if they end in a semicolon; {@code #} is a number that
   *     differs between threads
   */
  record Shared(String type, String name, String value, String atEnd, List<String> calls) {}

  static final List<Shared> LOCKS =
      List.of(
          lock("lock", "new ReentrantLock()"),
          lock("fair", "new ReentrantLock(true)"),
          shared(
              "ReentrantReadWriteLock",
              "readWrite",
              "new ReentrantReadWriteLock()",
              "readWrite.isWriteLocked()",
              "readWrite.getReadLockCount()",
              "attempt(readWrite.readLock(), readWrite.readLock().tryLock())",
              "attempt(readWrite.writeLock(), readWrite.writeLock().tryLock(1, MILLISECONDS))"),
          shared(
              "StampedLock",
              "stamped",
              "new StampedLock()",
              "stamped.validate(stamped.tryOptimisticRead())",
              "stamped.isReadLocked()",
              "attempt(stamped.asWriteLock(), stamped.asWriteLock().tryLock())"));

  /** For a thread that holds the lock whose name stands for {@code @}. */
  static final List<String> CONDITION_CALLS =
      List.of(
          "@Signal.await();",
          "@Signal.await(1, MILLISECONDS)",
          "@Signal.awaitUninterruptibly();",
          "@Signal.signal();",
          "@Signal.signal();",
          "@Signal.signalAll();",
          "@.hasWaiters(@Signal)");

  static final List<Shared> SYNCHRONIZERS =
      List.of(
          shared(
              "CountDownLatch",
              "latch",
              "new CountDownLatch(1)",
              "latch.countDown();",
              "latch.countDown();",
              "latch.await();",
              "latch.await(1, MILLISECONDS)",
              "latch.getCount()"),
          semaphore("permits", "new Semaphore(1)"),
          semaphore("turns", "new Semaphore(0, true)"),
          shared(
              "CyclicBarrier",
              "barrier",
              "new CyclicBarrier(2)",
              "barrier.await()",
              "barrier.await(1, MILLISECONDS)",
              "barrier.isBroken()",
              "barrier.reset();"),
          shared(
              "Phaser",
              "phaser",
              "new Phaser(2)",
              "phaser.arrive()",
              "phaser.awaitAdvanceInterruptibly(0)",
              "phaser.awaitAdvanceInterruptibly(0, 1, MILLISECONDS)",
              "phaser.getPhase()"),
          shown(
              "AtomicLong",
              "number",
              "new AtomicLong()",
              "number.updateAndGet(old -> 2 * old + #)",
              "number.getAndSet(#)",
              "number.compareAndExchange(0, #)"),
          shown("LongAdder", "adder", "new LongAdder()", "adder.add(#);", "adder.sum()"));

  static final List<Shared> EXECUTORS =
      List.of(
          pool("single", "Executors.newSingleThreadExecutor()"),
          pool("pair", "Executors.newFixedThreadPool(2)"),
          pool("scheduled", "Executors.newScheduledThreadPool(1)"),
          shared(
              "FutureTask<Integer>",
              "task",
              "new FutureTask<>(counter::incrementAndGet)",
              "task.run();",
              "task.run();",
              "task.get()",
              "task.get(1, MILLISECONDS)",
              "task.cancel(true)",
              "task.isDone()"),
          shared(
              "CompletableFuture<Integer>",
              "future",
              "new CompletableFuture<>()",
              "future.complete(#)",
              "future.complete(#)",
              "future.cancel(false)",
              "future.get()",
              "future.get(1, MILLISECONDS)",
              "future.getNow(0)",
              "future.thenApply(value -> value + counter.incrementAndGet()).getNow(0)"));

  static final List<Shared> COLLECTIONS =
      List.of(
          map("hashed", "new ConcurrentHashMap<>()"),
          map("sorted", "new ConcurrentSkipListMap<>()"),
          map("table", "new Hashtable<>()"),
          list("copied", "new CopyOnWriteArrayList<>()"),
          list("vector", "new Vector<>()"),
          list("wrapped", "Collections.synchronizedList(new ArrayList<>())"),
          blocking("linked", "new LinkedBlockingQueue<>(1)"),
          blocking("array", "new ArrayBlockingQueue<>(1)"),
          blocking("handoff", "new SynchronousQueue<>()"),
          shown(
              "Queue<Integer>",
              "queue",
              "new ConcurrentLinkedQueue<>()",
              "queue.offer(#)",
              "queue.addAll(List.of(#, 9))",
              "queue.poll()",
              "queue.peek()",
              "queue.size()"));

  /** Here {@code @} stands for one of two places. */
  static final List<String> ACCESSES =
      List.of(
          "plain@",
          "plain@ = #;",
          "cells[@]",
          "cells[@] = #;",
          "(int) CELL.getOpaque(cells, @)",
          "CELL.setOpaque(cells, @, #);",
          "(int) CELL.getAcquire(cells, @)",
          "CELL.setRelease(cells, @, #);",
          "(int) CELL.getVolatile(cells, @)",
          "CELL.setVolatile(cells, @, #);",
          "(int) CELL.getAndAddRelease(cells, @, #)",
          "CELL.compareAndSet(cells, @, 0, #)",
          "counter.lazySet(#);",
          "counter.getPlain()",
          "counter.get()",
          "java.lang.invoke.VarHandle.fullFence();");

  static final List<List<Shared>> ALL = List.of(LOCKS, SYNCHRONIZERS, EXECUTORS, COLLECTIONS);

  private Library() {}

  static Call call(String template, int thread) {
    return new Call(template.replace("#", String.valueOf(thread + 1)), !template.endsWith(";"));
  }

  private static Shared lock(String name, String value) {
    return shared(
        "ReentrantLock",
        name,
        value,
        "attempt(@, @.tryLock())",
        "attempt(@, @.tryLock(1, MILLISECONDS))",
        "@.lockInterruptibly(); @.unlock();",
        "@.isLocked()");
  }

  private static Shared semaphore(String name, String value) {
    return shared(
        "Semaphore",
        name,
        value,
        "@.acquire();",
        "@.acquire(2);",
        "@.release();",
        "@.release();",
        "@.release(2);",
        "@.tryAcquire()",
        "@.tryAcquire(1, MILLISECONDS)",
        "@.availablePermits()");
  }

  private static Shared pool(String name, String value) {
    return make(
        "ExecutorService",
        name,
        value,
        "@.shutdown();",
        "@.submit(counter::incrementAndGet).get()",
        "@.submit(counter::incrementAndGet).get(1, MILLISECONDS)",
        "@.submit(counter::incrementAndGet).cancel(true)",
        "@.execute(counter::incrementAndGet);",
        "CompletableFuture.supplyAsync(counter::incrementAndGet, @).get()",
        "@.shutdown();",
        "@.isTerminated()");
  }

  private static Shared map(String name, String value) {
    return shown(
        "Map<Integer, Integer>",
        name,
        value,
        "@.put(1, #)",
        "@.putIfAbsent(1, #)",
        "@.merge(1, #, Integer::sum)",
        "@.computeIfAbsent(2, key -> counter.incrementAndGet())",
        "@.remove(1)",
        "@.get(1)",
        "@.get(2)",
        "@.size()");
  }

  private static Shared list(String name, String value) {
    return shown(
        "List<Integer>",
        name,
        value,
        "@.add(#)",
        "@.addAll(List.of(#, 9))",
        "@.remove(0)",
        "@.contains(1)",
        "@.size()",
        "@.toString()");
  }

  private static Shared blocking(String name, String value) {
    return shown(
        "BlockingQueue<Integer>",
        name,
        value,
        "@.put(#);",
        "@.offer(#)",
        "@.offer(#, 1, MILLISECONDS)",
        "@.take()",
        "@.poll()",
        "@.poll(1, MILLISECONDS)");
  }

  private static Shared shared(String type, String name, String value, String... calls) {
    return make(type, name, value, "", calls);
  }

  /** An object whose last contents are part of the outcome. */
  private static Shared shown(String type, String name, String value, String... calls) {
    return make(type, name, value, "see(\"main\", @.toString());", calls);
  }

  private static Shared make(
      String type, String name, String value, String atEnd, String... calls) {
    return new Shared(
        type,
        name,
        value,
        atEnd.replace("@", name),
        List.of(calls).stream().map(call -> call.replace("@", name)).toList());
  }
}
