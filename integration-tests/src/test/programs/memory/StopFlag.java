// expect: livelock
/** A compiler may read the flag once. */
public class StopFlag {
  static boolean done;

  public static void main(String[] args) throws Exception {
    Thread worker = new Thread(() -> { long turns = 0; while (!done) turns++; }, "worker");
    worker.start();
    Thread.sleep(500);
    done = true;
    worker.join();
  }
}
