// expect: exception
import java.util.concurrent.atomic.*;

/** A pair is torn for one step, while six other threads are busy with something else. */
public class TornUnderNoise {
  static int low, high;

  public static void main(String[] args) throws Exception {
    AtomicLong noise = new AtomicLong();
    for (int i = 0; i < 6; i++) new Thread(() -> { for (int n = 0; n < 30; n++) noise.incrementAndGet(); }).start();
    new Thread(() -> { for (int n = 0; n < 20; n++) noise.incrementAndGet(); low = 1; high = 1; }).start();
    new Thread(() -> { assert low <= high; }).start();
  }
}
