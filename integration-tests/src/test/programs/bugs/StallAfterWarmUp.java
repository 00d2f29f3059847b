// expect: exception
import java.util.concurrent.atomic.*;

/** After a busy start, one thread must pause for all 300 steps of another. */
public class StallAfterWarmUp {
  public static void main(String[] args) {
    AtomicInteger progress = new AtomicInteger(), noise = new AtomicInteger();
    new Thread(() -> { for (int i = 0; i < 300; i++) progress.incrementAndGet(); }).start();
    for (int i = 0; i < 40; i++) noise.incrementAndGet();
    int before = progress.get();
    int after = progress.get();
    assert after - before < 300;
  }
}
