// expect: dormancy
import java.util.concurrent.locks.LockSupport;

/** An unpark is lost if its thread has not been started yet. */
public class UnparkBeforeStart {
  public static void main(String[] args) {
    Thread parker = new Thread(() -> LockSupport.park());
    new Thread(() -> LockSupport.unpark(parker)).start();
    parker.start();
  }
}
