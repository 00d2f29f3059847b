// expect: exception
import java.util.*;
import java.util.concurrent.*;

/** The map locks one bin for each callback, and the keys are in different bins. */
public class AddsUnderDifferentBins {
  public static void main(String[] args) throws Exception {
    Map<Integer, Boolean> loaded = new ConcurrentHashMap<>();
    List<Integer> order = new ArrayList<>();
    Both.run(i -> loaded.computeIfAbsent(2 * i, order::add), i -> loaded.computeIfAbsent(2 * i + 1, order::add));
    assert order.size() == 2 * Both.ROUNDS : "an element was lost";
  }
}
