// expect: livelock
/** The loop changes its state with each turn, and only the flag can end it. */
public class StopFlagOfABusyWorker implements Runnable {
  boolean running = true;
  long state = 1;

  void step() { state = state * 31 + 7; }

  public void run() { while (running) step(); }

  public static void main(String[] args) throws Exception {
    StopFlagOfABusyWorker work = new StopFlagOfABusyWorker();
    Thread worker = new Thread(work);
    worker.start();
    Thread.yield();
    work.running = false;
    worker.join();
  }
}
