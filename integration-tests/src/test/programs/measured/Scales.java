/** So many threads make so many synchronized increments each. */
public class Scales {
  int count;

  synchronized void increment() { count++; }

  public static void main(String[] args) throws Exception {
    Scales counter = new Scales();
    Thread[] threads = new Thread[Integer.parseInt(args[0])];
    int each = Integer.parseInt(args[1]);
    for (int i = 0; i < threads.length; i++) {
      threads[i] = new Thread(() -> { for (int n = 0; n < each; n++) counter.increment(); });
      threads[i].start();
    }
    for (Thread t : threads) t.join();
    assert counter.count == threads.length * each;
  }
}
