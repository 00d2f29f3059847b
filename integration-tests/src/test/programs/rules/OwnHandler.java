// expect: pass
import java.util.concurrent.atomic.*;

/** A thread that was given a handler is expected to throw. */
public class OwnHandler {
  public static void main(String[] args) throws Exception {
    AtomicReference<Throwable> seen = new AtomicReference<>();
    Thread t = new Thread(() -> { throw new IllegalStateException(); });
    t.setPriority(Thread.MIN_PRIORITY);
    t.setUncaughtExceptionHandler((thread, e) -> seen.set(e));
    t.start();
    t.join();
    assert seen.get() instanceof IllegalStateException && t.getPriority() == Thread.MIN_PRIORITY && t.getThreadGroup() == null;
  }
}
