// expect: deadlock
import java.util.*;

/** All six must hold their left fork at once. */
public class Philosophers {
  public static void main(String[] args) throws Exception {
    Object[] forks = new Object[6];
    Arrays.setAll(forks, i -> new Object());
    for (int i = 0; i < forks.length; i++) {
      Object left = forks[i], right = forks[(i + 1) % forks.length];
      new Thread(() -> { synchronized (left) { synchronized (right) { } } }).start();
    }
  }
}
