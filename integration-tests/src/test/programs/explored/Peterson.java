// outcomes: 2
// strategies: reach exitblock-rw
/** Both threads spin on volatiles. */
public class Peterson {
  static volatile boolean first, second;
  static volatile int turn;
  static String order = "";

  public static void main(String[] args) throws Exception {
    Thread t = new Thread(() -> { second = true; turn = 0; while (first && turn == 0) { } order += "b"; second = false; });
    t.start();
    first = true; turn = 1; while (second && turn == 1) Thread.yield(); order += "a"; first = false;
    t.join();
    System.out.println(order);
  }
}
