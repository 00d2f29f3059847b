// expect: exception
import java.util.*;

/** The copy iterates without the wrapper's monitor. */
public class CopiesASynchronizedSet {
  public static void main(String[] args) throws Exception {
    Set<Integer> set = Collections.synchronizedSet(new HashSet<>(List.of(-1, -2, -3)));
    Both.run(i -> set.add(i), i -> new HashSet<>(set));
  }
}
