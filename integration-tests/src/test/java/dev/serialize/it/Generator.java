package dev.serialize.it;

import java.util.List;
import java.util.Random;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Writes small concurrent programs from a seed. Some deadlock or throw; all end. */
final class Generator {
  private static final List<String> STATEMENTS =
      List.of(
          "plain++;",
          "cells[plain & 1] += shared;",
          "shared += 2;",
          "atomic.compareAndSet(atomic.get(), plain);",
          "map.merge(new Key(), plain, Integer::sum);",
          "table.put(plain, shared);",
          "System.out.print(Thread.currentThread().getName() + Holder.next());",
          "System.out.print(ThreadLocalRandom.current().nextInt(9) + \" \" + System.nanoTime());",
          "Thread.sleep(plain & 7);",
          "Thread.yield();",
          "queue.offer(plain);",
          "plain += Objects.hashCode(queue.poll(5, TimeUnit.MILLISECONDS));",
          "shared = CompletableFuture.supplyAsync(() -> plain).get();",
          "plain += pool.submit(Holder::next).get();",
          "synchronized (left) { left.notify(); }",
          "synchronized (left) { left.wait(3); }",
          "if (plain == 5) throw new IllegalStateException(\"five\");",
          "synchronized (left) { %s }",
          "synchronized (right) { %s }",
          "lock.lock(); try { %s } finally { lock.unlock(); }",
          "if (shared > plain) { %s }");

  @SuppressWarnings("InlineFormatString") // It is a page long.
  private static final String TEMPLATE =
      """
      import java.util.*;
      import java.util.concurrent.*;
      import java.util.concurrent.atomic.*;
      import java.util.concurrent.locks.*;

      public class %s {
        static class Key { }
        static class Holder {
          static int count = 10;
          static synchronized int next() { return count++; }
        }
        static int plain;
        static volatile int shared;
        static final int[] cells = new int[2];
        static final Object left = new Object(), right = new Object();
        static final Lock lock = new ReentrantLock();
        static final AtomicInteger atomic = new AtomicInteger();
        static final Map<Key, Integer> map = new ConcurrentHashMap<>();
        static final Map<Integer, Integer> table = new Hashtable<>();
        static final BlockingQueue<Integer> queue = new LinkedBlockingQueue<>();
        static final ExecutorService pool = Executors.newCachedThreadPool();

        static Thread start(Callable<?> body) {
          Thread thread = new Thread(() -> {
            try { body.call(); } catch (Exception e) { throw new AssertionError(e); }
          });
          thread.start();
          return thread;
        }

        public static void main(String[] args) throws Exception {
          for (Thread thread : List.of(%s)) thread.join();
          pool.shutdown();
          System.out.println(plain + " " + shared + atomic + map + table + Arrays.toString(cells));
        }
      }
      """;

  private Generator() {}

  static String program(String name, long seed) {
    Random random = new Random(seed * 7919);
    String threads =
        Stream.generate(
                () ->
                    "start(() -> {\n"
                        + statements(random, 3 + random.nextInt(5))
                        + "\nreturn null; })")
            .limit(2 + random.nextInt(3))
            .collect(Collectors.joining(",\n"));
    return String.format(TEMPLATE, name, threads);
  }

  private static String statements(Random random, int count) {
    StringJoiner code = new StringJoiner("\n");
    for (int i = 0; i < count; i++) {
      String statement = STATEMENTS.get(random.nextInt(STATEMENTS.size()));
      code.add(
          statement.contains("%s") ? statement.replace("%s", statements(random, 2)) : statement);
    }
    return code.toString();
  }
}
