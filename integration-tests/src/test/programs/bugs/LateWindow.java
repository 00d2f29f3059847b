// expect: exception
import java.util.concurrent.atomic.*;

/** The window is two steps wide and comes after hundreds of others. */
public class LateWindow {
  static volatile boolean open;

  public static void main(String[] args) throws Exception {
    AtomicInteger noise = new AtomicInteger();
    new Thread(() -> { for (int i = 0; i < 300; i++) noise.incrementAndGet(); open = true; open = false; }).start();
    for (int i = 0; i < 100; i++) noise.incrementAndGet();
    assert !open;
  }
}
