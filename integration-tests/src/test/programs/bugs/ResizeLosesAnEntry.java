// expect: exception
/** Adding is locked; growing, which is rare, copies outside the lock. */
public class ResizeLosesAnEntry {
  static int[] slots = new int[64];
  static int size;

  static void add() {
    boolean grow;
    synchronized (ResizeLosesAnEntry.class) { slots[size++] = 1; grow = size == 50; }
    if (grow) {
      int[] larger;
      synchronized (ResizeLosesAnEntry.class) { larger = java.util.Arrays.copyOf(slots, 128); }
      synchronized (ResizeLosesAnEntry.class) { slots = larger; }
    }
  }

  public static void main(String[] args) throws Exception {
    Thread other = new Thread(() -> { for (int i = 0; i < 30; i++) add(); });
    other.start();
    for (int i = 0; i < 30; i++) add();
    other.join();
    assert java.util.Arrays.stream(slots).sum() == 60;
  }
}
