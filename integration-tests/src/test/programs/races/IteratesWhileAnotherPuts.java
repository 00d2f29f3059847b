// expect: race
// with: races=fail
import java.util.*;

/** An iterator reads the map that it came from. */
public class IteratesWhileAnotherPuts {
  public static void main(String[] args) throws Exception {
    Map<Integer, Integer> map = new HashMap<>(Map.of(1, 1));
    Iterator<Integer> values = map.values().iterator();
    new Thread(() -> map.put(1, 2)).start();
    values.next();
  }
}
