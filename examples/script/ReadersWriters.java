/** Lets in many readers or one writer. A writer that waits keeps new readers out. */
public class ReadersWriters {
  private int active;
  private int queuedWriters;
  private boolean exclusive;

  public synchronized void startRead() throws InterruptedException {
    while (exclusive || queuedWriters > 0) {
      wait();
    }
    active++;
  }

  public synchronized void endRead() {
    active--;
    if (active == 0) {
      notifyAll();
    }
  }

  public synchronized void startWrite() throws InterruptedException {
    queuedWriters++;
    while (exclusive || active > 0) {
      wait();
    }
    queuedWriters--;
    exclusive = true;
  }

  public synchronized void endWrite() {
    exclusive = false;
    notifyAll();
  }
}
