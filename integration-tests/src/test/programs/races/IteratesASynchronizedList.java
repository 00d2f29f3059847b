// expect: race
// with: races=fail
import java.util.*;

/** The wrapper locks each call, but not its iterator. */
public class IteratesASynchronizedList {
  public static void main(String[] args) {
    List<Integer> list = Collections.synchronizedList(new ArrayList<>(List.of(1, 2)));
    new Thread(() -> list.set(0, 3)).start();
    for (int item : list) { }
  }
}
