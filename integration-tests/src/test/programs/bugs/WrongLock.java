// expect: exception
import java.util.concurrent.locks.*;

/** One thread of eight guards the count with another lock. */
public class WrongLock {
  static final Lock RIGHT = new ReentrantLock(), WRONG = new ReentrantLock();
  static volatile int count;

  public static void main(String[] args) throws Exception {
    for (int i = 0; i < 7; i++) new Thread(() -> { RIGHT.lock(); count++; RIGHT.unlock(); }).start();
    WRONG.lock();
    int before = count;
    count++;
    assert count == before + 1;
  }
}
