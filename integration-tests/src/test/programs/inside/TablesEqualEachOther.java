// expect: deadlock
import java.util.*;

/** Hashtable.equals asks the other table while it holds its own monitor. */
public class TablesEqualEachOther {
  public static void main(String[] args) throws Exception {
    Map<Integer, Integer> a = new Hashtable<>(Map.of(1, 1)), b = new Hashtable<>(Map.of(1, 1));
    Both.run(i -> a.equals(b), i -> b.equals(a));
  }
}
