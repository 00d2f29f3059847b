// expect: exception
import java.util.*;

/** Two threads put into one HashMap. */
public class MapLosesAPut {
  public static void main(String[] args) throws Exception {
    Map<Integer, Integer> map = new HashMap<>();
    Both.run(i -> map.put(32 * i, i), i -> map.put(32 * i + 16, i));
    assert map.size() == 2 * Both.ROUNDS : "a put was lost";
  }
}
