// expect: pass
// runs: 3
import java.util.Timer;
import java.util.concurrent.Executors;

/** No collection that the program has not asked for stops a thread at a time of its own. */
public class DroppedPoolsStayAsleep {
  static Thread worker;
  static byte[] garbage;

  public static void main(String[] args) throws Exception {
    new Timer("timer", true);
    Executors.newSingleThreadExecutor(work -> {
      worker = new Thread(work);
      worker.setDaemon(true);
      return worker;
    }).submit(() -> {}).get();
    for (int i = 0; i < 2000; i++) {
      garbage = new byte[1 << 18];
      Thread.sleep(1);
    }
    assert worker.isAlive();
    assert Thread.getAllStackTraces().keySet().stream().anyMatch(t -> t.getName().equals("timer"));
  }
}
