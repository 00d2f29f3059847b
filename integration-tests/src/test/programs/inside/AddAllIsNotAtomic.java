// expect: exception
import java.util.*;
import java.util.concurrent.*;

/** A blocking queue takes its lock once for each element. */
public class AddAllIsNotAtomic {
  public static void main(String[] args) throws Exception {
    BlockingQueue<Integer> queue = new LinkedBlockingQueue<>();
    Both.run(i -> queue.addAll(List.of(1, 2)), i -> { assert queue.size() % 2 == 0 : "half a pair"; });
  }
}
