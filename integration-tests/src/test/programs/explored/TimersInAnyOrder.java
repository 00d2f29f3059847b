// outcomes: 6
// strategies: reach exitblock-rw
import java.util.concurrent.locks.*;

/** Short sleeps order nothing, a long one does, and a short timeout may or may not pass. */
public class TimersInAnyOrder {
  static void after(long millis, String word) {
    new Thread(() -> { LockSupport.parkNanos(millis * 1_000_000); System.out.print(word); }).start();
  }

  public static void main(String[] args) throws Exception {
    after(10, "a");
    after(20, "b");
    after(5000, "z");
    System.out.print("m");
  }
}
