// expect: dormancy
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.Timer;
import java.util.TimerTask;

/** The notify may come before the wait. The two periodic tasks notify nobody who waits. */
public class HangBehindATimer {
  static final Object READY = new Object();
  static final Object OTHER = new Object();
  static final Queue<Long> SAMPLES = new ArrayDeque<>();

  public static void main(String[] args) throws Exception {
    new Timer(true)
        .schedule(
            new TimerTask() {
              @Override
              public void run() {
                SAMPLES.add(System.currentTimeMillis());
                SAMPLES.poll();
              }
            },
            0,
            500);
    Thread sweeper =
        new Thread(
            () -> {
              try {
                for (long sweeps = 0; ; sweeps++) {
                  Thread.sleep(100 + sweeps % 7);
                  synchronized (OTHER) {
                    OTHER.notifyAll();
                  }
                }
              } catch (InterruptedException stopped) {
                // Never.
              }
            });
    sweeper.setDaemon(true);
    sweeper.start();
    new Thread(
            () -> {
              synchronized (READY) {
                READY.notify();
              }
            })
        .start();
    synchronized (READY) {
      READY.wait();
    }
  }
}
