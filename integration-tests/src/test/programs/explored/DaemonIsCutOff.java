// outcomes: 3
// strategies: reach exitblock-rw
/** The JVM may end before, between or after a daemon's two words. */
public class DaemonIsCutOff {
  public static void main(String[] args) throws Exception {
    Thread t = new Thread(() -> { System.out.print("a"); System.out.print("b"); });
    t.setDaemon(true);
    t.start();
  }
}
