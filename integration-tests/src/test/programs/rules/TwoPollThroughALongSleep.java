// expect: pass
// runs: 20
import java.util.concurrent.Semaphore;

/** Two threads take a permit and give it back until a third has slept for an hour. */
public class TwoPollThroughALongSleep {
  volatile boolean open;
  final Semaphore permits = new Semaphore(1);

  void poll() {
    while (!open) {
      if (permits.tryAcquire()) {
        permits.release();
      }
    }
  }

  public static void main(String[] args) throws Exception {
    TwoPollThroughALongSleep gate = new TwoPollThroughALongSleep();
    new Thread(gate::poll).start();
    new Thread(gate::poll).start();
    Thread.sleep(3_600_000);
    gate.open = true;
  }
}
