// expect: livelock
import java.util.*;

/** Two reads of a map in access order close its list to a ring. */
public class EndlessLoopInALinkedMap {
  public static void main(String[] args) throws Exception {
    Map<Integer, Integer> map = new LinkedHashMap<>(16, 0.75f, true);
    for (int key = 0; key < 3; key++) map.put(key, key);
    Both.run(i -> { map.get(0); map.get(1); }, i -> { map.get(1); map.get(0); });
    map.containsValue(-1);
  }
}
