// expect: pass
// with: races=fail
// runs: 30
import java.io.*;
import java.lang.invoke.*;
import java.util.*;
import java.util.concurrent.*;
import java.util.concurrent.atomic.*;
import java.util.concurrent.locks.*;
import java.util.function.*;
import java.util.stream.*;

/** Each order that executors, futures and parallel streams promise, and that of a shutdown hook. */
public class ExecutorsPassOnAnOrder {
  static class Box {
    int value;

    Box() {
      value = 1;
    }
  }

  interface Act {
    void run() throws Exception;
  }

  interface Find {
    Object get() throws Exception;
  }

  static int data;

  static Thread start(Act act) {
    Thread t =
        new Thread(
            () -> {
              try {
                act.run();
              } catch (Exception e) {
                throw new AssertionError(e);
              }
            });
    t.start();
    return t;
  }

  /** The box is ordered if one thread has released, and the other has then acquired. */
  static void pass(Act release, Find acquire) throws Exception {
    Box box = new Box();
    Thread writer =
        start(
            () -> {
              box.value = 2;
              release.run();
            });
    for (int i = 0; i < 4; i++) {
      Object seen = acquire.get();
      if (seen != null && !seen.equals(false)) {
        box.value++;
        break;
      }
      Thread.yield();
    }
    writer.join();
  }

  static void future() throws Exception {
    var q = new CompletableFuture<Integer>();
    var r = CompletableFuture.allOf(q.thenApply(x -> x));
    pass(() -> q.complete(1), r::isDone);
  }

  static void executor() throws Exception {
    for (ExecutorService e :
        List.of(
            Executors.newFixedThreadPool(2),
            Executors.newCachedThreadPool(),
            Executors.newScheduledThreadPool(2),
            new ForkJoinPool(2))) {
      Box box = new Box();
      e.submit(() -> box.value++).get();
      box.value++;
      e.invokeAll(List.of(() -> box.value++));
      box.value++;
      e.invokeAny(List.of(() -> box.value++));
      var s = new ExecutorCompletionService<Integer>(e);
      s.submit(() -> box.value++);
      s.take();
      box.value++;
      e.execute(() -> box.value++);
      e.shutdown();
      e.awaitTermination(9, TimeUnit.SECONDS);
      box.value++;
    }
  }

  static void periodic() throws Exception {
    var e = Executors.newScheduledThreadPool(2);
    Box box = new Box();
    var done = new CountDownLatch(3);
    e.scheduleAtFixedRate(
        () -> {
          box.value++;
          done.countDown();
        },
        0,
        1,
        TimeUnit.SECONDS);
    done.await();
    e.shutdown();
  }

  static void timer() throws Exception {
    Timer t = new Timer(true);
    Box box = new Box();
    var done = new CountDownLatch(1);
    box.value++;
    t.schedule(
        new TimerTask() {
          public void run() {
            box.value++;
            done.countDown();
          }
        },
        1);
    done.await();
    box.value++;
    t.cancel();
  }

  static void parallel() throws Exception {
    Box[] boxes = {new Box(), new Box(), new Box(), new Box()};
    Arrays.stream(boxes).parallel().forEach(b -> b.value++);
    for (Box b : boxes) b.value++;
    data =
        Arrays.stream(boxes)
            .parallel()
            .collect(Box::new, (a, b) -> a.value += b.value, (a, b) -> a.value += b.value)
            .value;
  }

  static void forkJoin() throws Exception {
    class Sum extends RecursiveAction {
      int n, sum;

      Sum(int n) {
        this.n = n;
      }

      protected void compute() {
        if (n == 0) {
          sum = 1;
          return;
        }
        Sum a = new Sum(n - 1), b = new Sum(n - 1);
        invokeAll(a, b);
        sum = a.sum + b.sum;
      }
    }
    Sum s = new Sum(2);
    ForkJoinPool.commonPool().invoke(s);
    data = s.sum;
  }

  static void bulk() throws Exception {
    var m = new ConcurrentHashMap<Integer, Box>();
    for (int i = 0; i < 4; i++) m.put(i, new Box());
    m.forEachValue(1, b -> b.value++);
    m.values().forEach(b -> b.value++);
  }

  static void publisher() throws Exception {
    Box box = new Box();
    CompletableFuture<Void> done;
    try (var p = new SubmissionPublisher<Box>()) {
      done =
          p.consume(
              b -> {
                b.value++;
                box.value++;
              });
      p.submit(new Box());
      p.submit(new Box());
    }
    done.get();
    box.value++;
  }

  static void hook() throws Exception {
    Box box = new Box();
    Runtime.getRuntime().addShutdownHook(new Thread(() -> box.value++));
    start(() -> box.value++);
  }

  public static void main(String[] args) throws Exception {
    future();
    executor();
    periodic();
    timer();
    parallel();
    forkJoin();
    bulk();
    publisher();
    hook();
  }
}
