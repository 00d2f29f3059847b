// expect: exception
// with: points=sync
/** The end of a synchronized block is a consistent state. */
public class RaceAfterABlock {
  static int inside, after;

  public static void main(String[] args) throws Exception {
    new Thread(() -> { synchronized (RaceAfterABlock.class) { inside = 1; } after = 1; }).start();
    synchronized (RaceAfterABlock.class) { assert inside == after; }
  }
}
