// outcomes: 2
// strategies: reach
/** The second thread's timer must fire before the first thread's first step. */
public class TimerBeforeAnEarlierStep {
  static final Object LOCK = new Object();
  static boolean early;
  static boolean done;

  static void nap() {
    try {
      Thread.sleep(1);
    } catch (InterruptedException e) {
      throw new AssertionError(e);
    }
  }

  public static void main(String[] args) throws Exception {
    Thread second =
        new Thread(
            () -> {
              synchronized (args) {
                nap();
              }
              synchronized (LOCK) {
                early = !done;
              }
            });
    second.start();
    synchronized (LOCK) {
      done = true;
    }
    nap();
    second.join();
    System.out.println(early);
  }
}
