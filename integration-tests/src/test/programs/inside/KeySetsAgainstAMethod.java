// expect: deadlock
import java.util.*;

/** A view's block and the table's method share one monitor. */
public class KeySetsAgainstAMethod {
  public static void main(String[] args) throws Exception {
    Map<Integer, Integer> a = new Hashtable<>(Map.of(1, 1)), b = new Hashtable<>(Map.of(1, 1));
    Both.run(i -> a.keySet().equals(b.keySet()), i -> b.equals(a));
  }
}
