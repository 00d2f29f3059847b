// expect: exception
/** A reader must come between the two stages of the first of 99 writers to get that far. */
public class CrowdInTwoStages {
  static final Object FIRST = new Object(), SECOND = new Object();
  static int one, two;

  public static void main(String[] args) throws Exception {
    for (int i = 0; i < 99; i++) new Thread(() -> { synchronized (FIRST) { one = 1; } synchronized (SECOND) { two = 1; } }).start();
    new Thread(() -> {
      int seen;
      synchronized (FIRST) { seen = one; }
      synchronized (SECOND) { assert two >= seen; }
    }).start();
  }
}
