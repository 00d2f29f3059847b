// expect: exception
import java.util.concurrent.atomic.*;

/** A version of six bits comes round again while a reader pauses. */
public class CounterWrapsAround {
  static final AtomicInteger VERSION = new AtomicInteger();
  static volatile int left, right;

  public static void main(String[] args) {
    new Thread(() -> { for (int i = 1; i <= 32; i++) { VERSION.incrementAndGet(); left = i; right = i; VERSION.incrementAndGet(); } }).start();
    int version = VERSION.get() & 63;
    int a = left;
    int b = right;
    assert version % 2 == 1 || version != (VERSION.get() & 63) || a == b;
  }
}
