// expect: pass
import java.util.Date;

/** However often the clock is read, the delays of a run add up to no more than stall. */
public class LongLeaseHolds {
  public static void main(String[] args) throws Exception {
    long began = System.currentTimeMillis();
    Thread reader =
        new Thread(
            () -> {
              for (int i = 0; i < 100; i++) {
                new Date();
                System.nanoTime();
              }
            });
    reader.start();
    reader.join();
    assert System.currentTimeMillis() - began < 260;
  }
}
