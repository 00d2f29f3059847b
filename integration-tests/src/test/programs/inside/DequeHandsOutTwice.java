// expect: exception
import java.util.*;
import java.util.concurrent.*;

/** Two workers take from one ArrayDeque. */
public class DequeHandsOutTwice {
  public static void main(String[] args) throws Exception {
    Deque<Integer> jobs = new ArrayDeque<>();
    for (int i = 0; i < 2 * Both.ROUNDS; i++) jobs.add(i);
    Set<Integer> taken = ConcurrentHashMap.newKeySet();
    Both.run(i -> { assert taken.add(jobs.remove()) : "a job was handed out twice"; });
  }
}
