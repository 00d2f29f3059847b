// expect: exception
// explore: not complete
import java.util.*;

/** One thread adds through a list, and the other to the array behind it. */
public class ListOverAnArray {
  public static void main(String[] args) throws Exception {
    Integer[] counts = {0};
    List<Integer> view = Arrays.asList(counts);
    Thread other = new Thread(() -> view.set(0, view.get(0) + 1));
    other.start();
    counts[0]++;
    other.join();
    assert counts[0] == 2 : "lost an update";
  }
}
