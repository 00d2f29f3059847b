// expect: exception
// explore: not complete
import java.util.*;

/** The order of a set of objects with no hashCode is left to chance. */
public class ExploreHashOrder {
  public static void main(String[] args) throws Exception {
    Object first = new Object(), second = new Object();
    Set<Object> both = new HashSet<>(List.of(first, second));
    assert both.iterator().next() == first : "the other came first";
  }
}
