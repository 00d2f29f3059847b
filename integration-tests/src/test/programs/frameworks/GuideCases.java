import static org.junit.jupiter.api.Assertions.*;

import java.util.concurrent.*;
import java.util.concurrent.atomic.*;
import org.junit.jupiter.api.*;
import org.mockito.Mockito;

/** Tests for what a search learns from its runs. */
public class GuideCases {
  static class Leftovers {
    final Object bell = new Object();
    volatile boolean stop;

    Thread worker() {
      Thread worker = new Thread(() -> {
        while (!stop) {
          synchronized (bell) {
            try {
              bell.wait();
            } catch (InterruptedException e) {
              return;
            }
          }
        }
      }, "worker");
      worker.start();
      return worker;
    }

    @Test
    void failsByMissingTheStop() {
      worker();
      stop = true;
      synchronized (bell) {
        bell.notifyAll();
      }
    }

    @Test
    void leavesOneOfTwo() {
      Semaphore permit = new Semaphore(1);
      for (int i = 0; i < 2; i++) new Thread(() -> permit.acquireUninterruptibly()).start();
    }

    @Test
    void neverStopsIt() {
      worker();
    }
  }

  static class SlowWork {
    enum State { OPEN, CLOSING, CLOSED }

    volatile State state = State.OPEN;

    Thread closer() {
      state = State.CLOSING;
      Thread closer = new Thread(() -> {
        try {
          Thread.sleep(2000);
        } catch (InterruptedException e) {
          return;
        }
        state = State.CLOSED;
      });
      closer.start();
      return closer;
    }

    void closeAgain() {
      if (state == State.CLOSED) return;
      if (state == State.CLOSING) return;
      throw new IllegalStateException("closed twice");
    }

    @Test
    void failsBetweenTwoChecks() throws Exception {
      Thread closer = closer();
      closeAgain();
      closer.join();
    }

    @Test
    void looksTwice() throws Exception {
      Thread closer = closer();
      State before = state;
      assertEquals(before, state);
      closer.join();
    }

    @Test
    void interruptsIt() throws Exception {
      Thread closer = closer();
      Thread.sleep(1);
      closer.interrupt();
      closer.join();
    }

    @Test
    void onlyCountsOnTheSleep() throws Exception {
      Thread closer = closer();
      assertNotEquals(State.OPEN, state);
      assertEquals(State.CLOSING, state);
      closer.join();
    }
  }

  static class Timed {
    int count;

    @Test
    @Timeout(60)
    void failsUnderATimeout() throws Exception {
      Thread other = new Thread(() -> count++);
      other.start();
      count++;
      other.join();
      assertEquals(2, count);
    }
  }

  static class Mocked {
    final Thread thread = Mockito.mock(Thread.class);

    @Test
    void failsAfterAStubbing() throws Exception {
      new Thread().start();
      ThreadFactory factory = Mockito.mock(ThreadFactory.class);
      Mockito.when(factory.newThread(null)).thenReturn(thread);
      new Timed().failsUnderATimeout();
    }
  }

  static class Small {
    final AtomicInteger count = new AtomicInteger();

    @Test
    void first() throws Exception {
      Thread other = new Thread(count::incrementAndGet);
      other.start();
      count.incrementAndGet();
      other.join();
    }

    @Test
    void second() throws Exception {
      first();
    }
  }
}
