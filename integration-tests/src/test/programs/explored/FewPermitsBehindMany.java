// expect: dormancy
import java.util.concurrent.*;

/** The one permit is no use to the head of the queue, and never reaches the thread behind it. */
public class FewPermitsBehindMany {
  public static void main(String[] args) {
    Semaphore permits = new Semaphore(0);
    new Thread(() -> { permits.acquireUninterruptibly(1); permits.release(2); }).start();
    new Thread(() -> permits.acquireUninterruptibly(2)).start();
    new Thread(permits::release).start();
  }
}
