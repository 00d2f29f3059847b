// expect: exception
/** As CrowdInTwoStages, but the reader's locks and the writers' are all in one line. */
public class CrowdInOneLine {
  static final Object FIRST = new Object(), SECOND = new Object();
  static int one, two;

  static void work(boolean reads) {
    if (reads) { int seen; synchronized (FIRST) { seen = one; } synchronized (SECOND) { assert two >= seen; } } else { synchronized (FIRST) { one = 1; } synchronized (SECOND) { two = 1; } }
  }

  public static void main(String[] args) {
    for (int i = 0; i < 100; i++) {
      boolean reads = i == 99;
      new Thread(() -> work(reads)).start();
    }
  }
}
