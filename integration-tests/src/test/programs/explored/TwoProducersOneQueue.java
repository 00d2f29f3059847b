// outcomes: 6
// strategies: reach exitblock-rw
import java.util.*;
import java.util.concurrent.*;

/** Two producers fill a queue of one place. */
public class TwoProducersOneQueue {
  public static void main(String[] args) throws Exception {
    BlockingQueue<String> queue = new ArrayBlockingQueue<>(1);
    for (String name : List.of("a", "b")) {
      new Thread(() -> { try { queue.put(name); queue.put(name); } catch (InterruptedException e) { throw new AssertionError(e); } }).start();
    }
    for (int i = 0; i < 4; i++) System.out.print(queue.take());
  }
}
