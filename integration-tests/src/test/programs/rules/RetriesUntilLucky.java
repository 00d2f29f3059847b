// expect: pass
// runs: 3
import java.util.concurrent.ThreadLocalRandom;

/** All that changes from turn to turn is the thread's own random seed. That is no livelock. */
public class RetriesUntilLucky {
  public static void main(String[] args) throws Exception {
    while (ThreadLocalRandom.current().nextInt(3000) != 0) Thread.sleep(10);
  }
}
