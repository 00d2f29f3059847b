// expect: deadlock
/** A lambda's body is a method of the class, so the thread waits for the initializer that joins it. */
public class InitWaitsForItsLambda {
  static {
    Thread t = new Thread(() -> { });
    t.start();
    try { t.join(); } catch (InterruptedException e) { throw new AssertionError(e); }
  }

  public static void main(String[] args) throws Exception { }
}
