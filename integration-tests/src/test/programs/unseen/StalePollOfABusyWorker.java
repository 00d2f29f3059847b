// expect: livelock

/** A worker asks a getter whether to stop, and does work that writes a field of its own. */
public class StalePollOfABusyWorker {
  boolean stopped;
  long done;

  boolean isStopped() { return stopped; }

  public static void main(String[] args) throws Exception {
    StalePollOfABusyWorker worker = new StalePollOfABusyWorker();
    Thread other = new Thread(() -> { while (!worker.isStopped()) worker.done++; });
    other.start();
    Thread.sleep(1);
    worker.stopped = true;
    other.join();
  }
}
