// expect: exception
import java.util.*;
import java.util.concurrent.*;

/** JDK-8256833. If the 2 is both first and last it is alone, and the 1 must be there by then. */
public class LockFreeDequeIsWrong {
  public static void main(String[] args) throws Exception {
    Deque<Integer> deque = new ConcurrentLinkedDeque<>();
    FutureTask<Integer> first = new FutureTask<>(() -> { deque.addLast(1); return deque.peekFirst(); });
    new Thread(first).start();
    deque.addFirst(2);
    int last = deque.pollLast();
    assert first.get() != 2 || last != 2 : "no order of the four calls gives this";
  }
}
