// expect: livelock
/** Each hands the spoon back as long as the other is hungry. State changes, and nothing gets done. */
public class PoliteLivelock {
  static volatile int owner;
  static final boolean[] hungry = {true, true};

  static void dine(int me) {
    int attempts = 0;
    while (hungry[me]) {
      attempts++;
      if (owner != me) Thread.yield();
      else if (hungry[1 - me]) owner = 1 - me;
      else hungry[me] = false;
    }
  }

  public static void main(String[] args) throws Exception {
    new Thread(() -> dine(1)).start();
    dine(0);
  }
}
