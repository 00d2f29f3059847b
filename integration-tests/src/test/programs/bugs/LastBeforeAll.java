// expect: exception
import java.util.concurrent.atomic.*;

/** The thread that is started last must finish before any of sixty others takes a step. */
public class LastBeforeAll {
  public static void main(String[] args) throws Exception {
    AtomicInteger arrived = new AtomicInteger();
    for (int i = 0; i < 60; i++) new Thread(arrived::incrementAndGet).start();
    new Thread(() -> { assert arrived.get() > 0; }).start();
  }
}
