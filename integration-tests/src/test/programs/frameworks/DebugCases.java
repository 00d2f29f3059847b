import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Tests for a debugger to stop in. */
public class DebugCases {
  static class Till {
    int total;

    void add(int amount) {
      int seen = total;
      total = seen + amount;
    }

    static int sum(int amount, boolean locked) throws InterruptedException {
      Till till = new Till();
      Runnable sale = () -> { synchronized (locked ? till : new Object()) { till.add(amount); } };
      Thread other = new Thread(sale, "other");
      other.start();
      sale.run();
      other.join();
      return till.total;
    }

    /** If a debugger's call of this were part of the run, the other thread would get a turn. */
    @Override public synchronized String toString() {
      try { Thread.sleep(1); } catch (InterruptedException e) { throw new AssertionError(e); }
      return "total " + total;
    }
  }

  static class Five {
    int amount = 3;

    @Test void fails() throws Exception {
      int sum = Till.sum(amount, false);
      System.out.println("the sum is " + sum);
      assertEquals(Integer.getInteger("expected"), sum);
    }
  }

  static class Safe {
    @Test void passes() throws Exception { assertEquals(2, Till.sum(1, true)); }
  }

  static class Rows {
    @ParameterizedTest @ValueSource(booleans = {true, false})
    void row(boolean locked) throws Exception { assertEquals(2, Till.sum(1, locked)); }
  }

  static class Stranding {
    volatile boolean stopped;
    volatile boolean waiting;

    @Test void missesItsSignal() {
      Semaphore signal = new Semaphore(0);
      new Thread(() -> { if (!stopped) { waiting = true; signal.acquireUninterruptibly(); } }).start();
      stopped = true;
      if (waiting) signal.release();
    }
  }

  public static class Four {
    @org.junit.Test public void fails() throws Exception { org.junit.Assert.assertEquals(2, Till.sum(1, false)); }
  }

  public static class Ng {
    @org.testng.annotations.Test public void fails() throws Exception { org.testng.Assert.assertEquals(Till.sum(1, false), 2); }
  }
}
