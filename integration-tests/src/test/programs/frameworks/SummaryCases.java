import static org.junit.jupiter.api.Assertions.*;

import java.nio.file.*;
import java.util.concurrent.*;
import java.util.concurrent.atomic.*;
import org.junit.jupiter.api.*;

/** One test for each part of the summary. */
public class SummaryCases {
  static class Slow {
    @Test void sleepsAndHopes() throws Exception {
      AtomicBoolean done = new AtomicBoolean();
      new Thread(() -> done.set(true)).start();
      Thread.sleep(50);
      assertTrue(done.get());
    }

    @Test void waitsTooBriefly() throws Exception {
      CountDownLatch done = new CountDownLatch(1);
      new Thread(done::countDown).start();
      assertTrue(done.await(120, TimeUnit.MILLISECONDS));
    }

    @Test void readsTheClock() throws Exception {
      new JupiterCases.Counter().twice(true);
      long start = System.nanoTime();
      assertTrue(System.nanoTime() - start < 20_000_000);
    }
  }

  static class SlowAndRacy {
    @Test void hasARaceToo() throws Exception {
      new Slow().sleepsAndHopes();
      assertEquals(2, new JupiterCases.Counter().twice(false));
    }
  }

  static class Passing {
    @Test void alone() { }
    @Test void first() throws Exception { new JupiterCases.Counter().twice(true); }
    @Test void second(TestInfo info) throws Exception { new JupiterCases.Counter().twice(true); }
  }

  @TestMethodOrder(MethodOrderer.MethodName.class)
  static class Uncontrolled {
    /** Opening a named pipe blocks in native code until it has a writer. */
    @Test void aIsStuck() throws Exception { new java.io.FileInputStream("pipe").close(); Files.createFile(Path.of("went-on")); new JupiterCases.Counter().twice(true); }
    @Test void bReleasesIt() throws Exception { new java.io.RandomAccessFile("pipe", "rw").close(); new JupiterCases.Counter().twice(true); }
    @Test void cStillFindsARace() throws Exception { assertEquals(2, new JupiterCases.Counter().twice(false)); }
    @Test void dLeavesAFile() throws Exception { new JupiterCases.Counter().twice(true); Files.createFile(Path.of("left")); }
  }

  static class Constant {
    @Test void isBroken() throws Exception { assertEquals(3, new JupiterCases.Counter().twice(true)); }
    @Test void losesAThread() throws Exception { Thread thread = new Thread(() -> { throw new IllegalStateException(); }); thread.start(); thread.join(); }
    /** A run begins at midnight. */
    @Test void knowsTheDate() { assertTrue(Math.abs(System.currentTimeMillis() - java.time.Instant.parse("2026-01-01T00:00:00Z").toEpochMilli()) > 1000); }
  }

  static class Hangs {
    /** Some seeds wait for ever beside a heartbeat, which a child process keeps to real time. */
    @Test void rarely() throws Exception {
      Process child = new ProcessBuilder("sleep", "100").start();
      Semaphore done = new Semaphore(0);
      AtomicBoolean waiting = new AtomicBoolean();
      ScheduledExecutorService heartbeat = Executors.newSingleThreadScheduledExecutor();
      heartbeat.scheduleAtFixedRate(() -> { }, 1, 1, TimeUnit.SECONDS);
      new Thread(() -> { if (!waiting.get() || new java.util.Random().nextInt(8) > 0) done.release(); }).start();
      waiting.set(true);
      done.acquire();
      heartbeat.shutdown();
      child.destroy();
    }
  }
}
