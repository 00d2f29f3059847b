// expect: exception
import java.util.*;
import java.util.concurrent.*;

/** The queue always holds one element or two, but size() counts its nodes one by one. */
public class SizeIsNoSnapshot {
  public static void main(String[] args) throws Exception {
    Queue<Integer> queue = new ConcurrentLinkedQueue<>(List.of(0));
    Both.run(i -> { queue.add(i); queue.remove(); }, i -> { assert queue.size() <= 2 : "too many"; });
  }
}
