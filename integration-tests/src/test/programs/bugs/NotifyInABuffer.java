// expect: dormancy
/** With notify for notifyAll, a producer can wake a producer and all fall asleep. */
public class NotifyInABuffer {
  int items;

  synchronized void change(int by) throws InterruptedException {
    while (items + by < 0 || items + by > 1) wait();
    items += by;
    notify();
  }

  public static void main(String[] args) throws Exception {
    NotifyInABuffer buffer = new NotifyInABuffer();
    for (int by : new int[] {1, 1, -1, -1}) {
      new Thread(() -> { try { buffer.change(by); buffer.change(by); } catch (InterruptedException e) { throw new AssertionError(e); } }).start();
    }
  }
}
