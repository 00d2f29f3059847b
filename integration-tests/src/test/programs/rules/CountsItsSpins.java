// expect: livelock
/** The only thing that the busy wait changes is a count of its turns, which nothing reads. */
public class CountsItsSpins {
  static volatile boolean open;
  static long spins;

  public static void main(String[] args) throws Exception {
    Thread t = new Thread(() -> { while (!open) spins++; });
    t.start();
    t.join();
    System.out.println(spins);
  }
}
