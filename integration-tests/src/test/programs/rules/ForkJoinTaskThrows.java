// expect: exception
import java.util.concurrent.*;

/** The pool catches the exception and only prints it. */
public class ForkJoinTaskThrows {
  public static void main(String[] args) throws Exception {
    ForkJoinPool.commonPool().execute(() -> { throw new IllegalStateException("lost"); });
    Thread.sleep(60_000);
  }
}
