/** Prints the order in which its threads got their turns, and has methods for a debugger to call. */
public class Ledger {
  private final StringBuffer entries = new StringBuffer();
  private volatile int size;

  synchronized void add(String entry) {
    entries.append(entry);
    size++;
  }

  /** Full of switch points, and of turns of a loop. */
  synchronized int audit() {
    int sum = 0;
    for (int i = 0; i < 10_000; i++) {
      sum += size;
    }
    Thread.yield();
    return sum / 10_000;
  }

  void fill(String entry) {
    for (int i = 0; i < 3; i++) {
      add(entry);
    }
  }

  public static void main(String[] args) throws Exception {
    Ledger ledger = new Ledger();
    Thread clerk = new Thread(() -> ledger.fill("c"), "clerk");
    clerk.start();
    ledger.fill("m");
    clerk.join();
    System.out.println(ledger.entries + " " + System.nanoTime());
    throw new IllegalStateException("closed");
  }
}
