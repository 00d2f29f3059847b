// expect: dormancy
/** A thread that joins waits on the same monitor as the worker does, and may get its notify. */
public class JoinTakesTheNotify extends Thread {
  private boolean stopped;

  @Override
  public synchronized void run() {
    try {
      while (!stopped) {
        wait();
      }
    } catch (InterruptedException e) {
      throw new AssertionError(e);
    }
  }

  synchronized void finish() {
    stopped = true;
    notify();
  }

  public static void main(String[] args) throws Exception {
    JoinTakesTheNotify worker = new JoinTakesTheNotify();
    worker.start();
    new Thread(worker::finish).start();
    worker.join();
  }
}
