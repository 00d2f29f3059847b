// expect: exception
import java.util.*;

/** Two threads offer to one PriorityQueue. */
public class HeapLosesAnItem {
  public static void main(String[] args) throws Exception {
    Queue<Integer> heap = new PriorityQueue<>();
    Both.run(i -> heap.offer(-i));
    assert heap.size() == 2 * Both.ROUNDS : "an item was lost";
  }
}
