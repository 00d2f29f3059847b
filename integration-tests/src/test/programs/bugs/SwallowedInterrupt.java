// expect: dormancy
import java.util.concurrent.*;

/** The interrupt must come in the one place that clears it. */
public class SwallowedInterrupt {
  static volatile int progress;

  public static void main(String[] args) throws Exception {
    Thread worker = new Thread(() -> {
      for (int i = 0; i < 10; i++) {
        if (Thread.currentThread().isInterrupted()) return;
        progress++;
        if (i == 6) Thread.interrupted();
      }
      try { new Semaphore(0).acquire(); } catch (InterruptedException expected) { }
    });
    worker.start();
    worker.interrupt();
  }
}
