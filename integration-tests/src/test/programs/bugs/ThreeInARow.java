// expect: exception
import java.util.concurrent.atomic.*;

/** Three threads must each run at one point in the middle of another. */
public class ThreeInARow {
  static final AtomicInteger A = new AtomicInteger(), B = new AtomicInteger();

  public static void main(String[] args) throws Exception {
    new Thread(() -> { for (int i = 0; i < 10; i++) A.incrementAndGet(); }).start();
    new Thread(() -> { if (A.get() == 5) for (int i = 0; i < 6; i++) B.incrementAndGet(); }).start();
    assert B.get() != 3;
  }
}
