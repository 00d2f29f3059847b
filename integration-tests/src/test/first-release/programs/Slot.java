/** Holds one item, and waits without a loop. It must stay exactly as it is. */
public class Slot {
  private boolean full;

  public synchronized void put() {
    full = true;
    notifyAll();
  }

  public synchronized boolean take() throws InterruptedException {
    if (!full) {
      wait();
    }
    assert full : "took from an empty slot";
    full = false;
    return true;
  }
}
