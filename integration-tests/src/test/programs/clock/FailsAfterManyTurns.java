// expect: exception
import java.util.concurrent.atomic.AtomicInteger;

/** A second of stress takes a real JVM past the turn at which a short overflows. Some seeds get there too. */
public class FailsAfterManyTurns {
  static volatile boolean stop;

  public static void main(String[] args) throws Exception {
    AtomicInteger sequence = new AtomicInteger();
    new Thread(() -> { while (!stop) assert (short) sequence.incrementAndGet() > 0; }).start();
    Thread.sleep(1000);
    stop = true;
  }
}
