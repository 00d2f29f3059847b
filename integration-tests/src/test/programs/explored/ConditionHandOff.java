// outcomes: 2
// strategies: reach exitblock-rw
import java.util.*;
import java.util.concurrent.locks.*;

/** Two threads wait on a condition, and either may go first. */
public class ConditionHandOff {
  static final Lock LOCK = new ReentrantLock();
  static final Condition OPEN = LOCK.newCondition();
  static boolean open;

  public static void main(String[] args) throws Exception {
    for (String name : List.of("a", "b")) {
      new Thread(() -> { LOCK.lock(); while (!open) OPEN.awaitUninterruptibly(); System.out.print(name); LOCK.unlock(); }).start();
    }
    LOCK.lock(); open = true; OPEN.signalAll(); LOCK.unlock();
  }
}
