// expect: pass
// runs: 100
import java.util.logging.*;

/** Runs end while daemons hold, or wait for, the locks of System.out and of the root log handler. */
public class DaemonsEndInsideOutput {
  static volatile int reads;

  static final Object SLOW = new Object() {
    @Override public String toString() { return reads + " " + reads; }
  };

  static void print() {
    System.out.printf("%s%n", SLOW);
    Logger.getGlobal().log(Level.INFO, "{0}", SLOW);
  }

  public static void main(String[] args) {
    for (int i = 0; i < 3; i++) {
      Thread daemon = new Thread(DaemonsEndInsideOutput::print);
      daemon.setDaemon(true);
      daemon.start();
    }
    print();
  }
}
