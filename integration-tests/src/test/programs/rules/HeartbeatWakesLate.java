// expect: pass
// runs: 40
import java.io.OutputStream;
import java.io.PrintStream;
import java.util.Arrays;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;

/** A periodic task wakes the main thread after a long time in which it has done nothing of the kind. */
public class HeartbeatWakesLate {
  static class Late {
    static final CountDownLatch LATCH = new CountDownLatch(1);
  }

  abstract static class Sweeper extends Thread {
    abstract void finish();

    @Override
    public void run() {
      for (int i = 0; i < 1100; i++) {
        LockSupport.parkNanos(1_000_000_000);
      }
      finish();
    }
  }

  static final ScheduledExecutorService TIMER = Executors.newSingleThreadScheduledExecutor();
  static Future<?> beating;
  static volatile boolean done;

  static void inTheEnd(Runnable wake) {
    AtomicInteger left = new AtomicInteger(1100);
    beating =
        TIMER.scheduleAtFixedRate(
            () -> {
              if (left.decrementAndGet() == 0) {
                wake.run();
              }
            },
            1,
            1,
            TimeUnit.SECONDS);
  }

  public static void main(String[] args) throws Exception {
    Thread main = Thread.currentThread();
    CompletableFuture<String> future = new CompletableFuture<>();
    ExecutorService pool = Executors.newSingleThreadExecutor();
    pool.submit(() -> {}).get();
    switch (new java.util.Random().nextInt(12)) {
      case 0 -> {
        inTheEnd(() -> Late.LATCH.countDown());
        Late.LATCH.await();
      }
      case 1 -> {
        inTheEnd(() -> pool.execute(() -> future.complete("")));
        future.thenApply(String::length).join();
      }
      case 2 -> {
        inTheEnd(() -> LockSupport.unpark(main));
        LockSupport.park();
      }
      case 3 -> {
        synchronized (Late.class) {
          inTheEnd(HeartbeatWakesLate::signal);
          Late.class.wait();
        }
      }
      case 4 -> {
        inTheEnd(() -> Integer.parseInt("x"));
        try {
          beating.get();
        } catch (ExecutionException expected) {
          // The task has failed at last.
        }
      }
      case 5 -> {
        inTheEnd(() -> done = true);
        while (!done) {
          Thread.sleep(5000);
        }
      }
      case 6 -> {
        int[] cells = new int[1];
        inTheEnd(() -> Arrays.fill(cells, 1));
        while (cells[0] == 0) {
          Thread.sleep(5000);
        }
      }
      case 7 -> {
        Future<Integer> length = future.thenApply(String::length);
        inTheEnd(() -> future.complete(""));
        while (!length.isDone()) {
          Thread.sleep(5000);
        }
      }
      case 8 -> {
        inTheEnd(() -> Integer.parseInt("x"));
        while (!beating.isDone()) {
          Thread.sleep(5000);
        }
      }
      case 9 -> {
        new Sweeper() {
          @Override
          void finish() {
            future.complete("");
          }
        }.start();
        future.join();
      }
      case 10 -> {
        System.setOut(
            new PrintStream(
                new OutputStream() {
                  @Override
                  public void write(int b) {
                    future.complete("");
                  }
                }));
        inTheEnd(() -> System.out.println());
        future.join();
      }
      default -> {
        CountDownLatch latch = new CountDownLatch(1);
        inTheEnd(latch::countDown);
        latch.await();
      }
    }
    TIMER.shutdown();
    pool.shutdown();
  }

  static void signal() {
    synchronized (Late.class) {
      Late.class.notify();
    }
  }
}
