/** A bounded buffer with a common bug: notify can wake a thread of the wrong kind. */
public class Buffer {
  private final int[] slots;
  private int count;

  public Buffer(int capacity) {
    slots = new int[capacity];
  }

  public synchronized void put(int value) throws InterruptedException {
    while (count == slots.length) {
      wait();
    }
    slots[count++] = value;
    notify();
  }

  public synchronized int take() throws InterruptedException {
    while (count == 0) {
      wait();
    }
    notify();
    return slots[--count];
  }
}
