// expect: pass
// with: allow-uncaught=IllegalStateException
import java.util.concurrent.CancellationException;

/** The option names a superclass of what ends the thread. */
public class AllowedUncaught {
  public static void main(String[] args) throws Exception {
    Thread thread = new Thread(() -> { throw new CancellationException(); });
    thread.start();
    thread.join();
  }
}
