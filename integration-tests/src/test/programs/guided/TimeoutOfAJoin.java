// expect: exception
// says: Cause: a timeout hides a hang
import java.util.concurrent.*;

/** A join gives up in silence, and the next line notices. */
public class TimeoutOfAJoin {
  public static void main(String[] args) throws Exception {
    Thread worker = new Thread(new Semaphore(0)::acquireUninterruptibly, "worker");
    worker.start();
    worker.join(5000);
    if (worker.isAlive()) throw new AssertionError("still at work");
  }
}
