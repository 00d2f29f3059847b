// expect: exception
import java.util.*;

/** Two threads add to one TreeSet, which is a wrapper of a TreeMap. */
public class TreeSetLosesAKey {
  public static void main(String[] args) throws Exception {
    Set<Integer> set = new TreeSet<>();
    Both.run(i -> set.add(2 * i), i -> set.add(2 * i + 1));
    assert set.size() == 2 * Both.ROUNDS : "a key was lost";
  }
}
