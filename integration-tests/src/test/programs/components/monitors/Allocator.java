public class Allocator {
  private int free;

  public Allocator(int units) {
    free = units;
  }

  public synchronized void acquireOne() throws InterruptedException {
    while (free < 1) wait();
    free -= 1;
  }

  public synchronized void releaseOne() {
    free += 1;
    notifyAll();
  }

  public synchronized void acquireTwo() throws InterruptedException {
    while (free < 2) wait();
    free -= 2;
  }

  public synchronized void releaseTwo() {
    free += 2;
    notifyAll();
  }
}
