/** The worker may never see that it is done. */
public class StopFlag {
  static boolean done;

  public static void main(String[] args) throws InterruptedException {
    Thread worker = new Thread(() -> { while (!done) {} }, "worker");
    worker.start();
    Thread.sleep(500);
    done = true;
    worker.join();
  }
}
