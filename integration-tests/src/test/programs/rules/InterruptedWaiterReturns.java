// expect: exception
/** HotSpot lets a waiter return normally if notifyAll comes before it has seen its interrupt. */
public class InterruptedWaiterReturns {
  public static void main(String[] args) throws Exception {
    Object lock = new Object();
    Thread main = Thread.currentThread();
    synchronized (lock) {
      new Thread(
              () -> {
                synchronized (lock) {
                  main.interrupt();
                  lock.notifyAll();
                }
              })
          .start();
      try {
        lock.wait();
      } catch (InterruptedException expected) {
        return;
      }
    }
    throw new AssertionError("returned with the interrupt pending: " + Thread.interrupted());
  }
}
