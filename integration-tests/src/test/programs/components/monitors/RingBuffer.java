public class RingBuffer {
  private final int[] slots;
  private int count;
  private int head;

  public RingBuffer(int capacity) {
    slots = new int[capacity];
  }

  public synchronized void put(int value) throws InterruptedException {
    while (count == slots.length) wait();
    slots[(head + count) % slots.length] = value;
    count++;
    if (count == 1) notifyAll();
  }

  public synchronized int take() throws InterruptedException {
    while (count == 0) wait();
    int value = slots[head];
    head = (head + 1) % slots.length;
    count--;
    if (count == slots.length - 1) notifyAll();
    return value;
  }
}
