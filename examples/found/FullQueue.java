import java.util.*;
import java.util.concurrent.*;

/** The JDK: removeAll makes room in an ArrayBlockingQueue, and a blocked put sleeps on. */
public class FullQueue {
  public static void main(String[] args) throws Exception {
    BlockingQueue<String> queue = new ArrayBlockingQueue<>(1);
    queue.put("old");
    FutureTask<Void> put = new FutureTask<>(() -> { queue.put("new"); return null; });
    new Thread(put, "putter").start();
    Thread.sleep(500);
    queue.removeAll(Set.of("old"));
    put.get();
  }
}
