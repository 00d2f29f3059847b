/** Threads count without a lock. The arguments say how many threads, and how far each counts. */
public class Tally {
  int count;

  public static void main(String[] args) throws Exception {
    Thread[] threads = new Thread[Integer.parseInt(args[0])];
    int rounds = Integer.parseInt(args[1]);
    Tally tally = new Tally();
    for (int i = 0; i < threads.length; i++) {
      threads[i] = new Thread(() -> tally.add(rounds), "counter-" + i);
      threads[i].start();
    }
    for (Thread thread : threads) {
      thread.join();
    }
    assert tally.count == threads.length * rounds : "counted " + tally.count;
  }

  void add(int rounds) {
    for (int i = 0; i < rounds; i++) {
      count++;
    }
  }
}
