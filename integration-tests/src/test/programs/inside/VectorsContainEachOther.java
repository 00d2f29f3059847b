// expect: deadlock
import java.util.*;

/** The synchronized method of one calls those of the other. */
public class VectorsContainEachOther {
  public static void main(String[] args) throws Exception {
    Vector<Integer> a = new Vector<>(List.of(1)), b = new Vector<>(List.of(1));
    Both.run(i -> a.containsAll(b), i -> b.containsAll(a));
  }
}
