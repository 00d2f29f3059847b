// expect: pass
// runs: 5
import java.util.concurrent.locks.LockSupport;

/** On HotSpot the permit that comes with an interrupt outlasts the interrupt status. */
public class InterruptLeavesAPermit {
  public static void main(String[] args) {
    Thread.currentThread().interrupt();
    Thread.interrupted();
    LockSupport.park();
  }
}
