// expect: exception
import java.util.*;

/** Each wrapper has a monitor of its own. */
public class TwoWrappersOfOneMap {
  public static void main(String[] args) throws Exception {
    Map<Integer, Integer> map = new HashMap<>();
    Map<Integer, Integer> a = Collections.synchronizedMap(map), b = Collections.synchronizedMap(map);
    Both.run(i -> a.put(2 * i, i), i -> b.put(2 * i + 1, i));
    assert map.size() == 2 * Both.ROUNDS : "a put was lost";
  }
}
