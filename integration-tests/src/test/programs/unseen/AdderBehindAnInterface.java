// expect: exception
// explore: not complete
import java.util.concurrent.atomic.LongAdder;

/** Two adders are read through the program's own interface, whose methods they inherit. */
public class AdderBehindAnInterface {
  interface Count {
    void increment();
    long sum();
  }

  static class Adder extends LongAdder implements Count {}

  public static void main(String[] args) throws Exception {
    Count requests = new Adder(), hits = new Adder();
    Thread other = new Thread(() -> { requests.increment(); hits.increment(); });
    other.start();
    long asked = requests.sum(), found = hits.sum();
    other.join();
    assert found <= asked : "more hits than requests";
  }
}
