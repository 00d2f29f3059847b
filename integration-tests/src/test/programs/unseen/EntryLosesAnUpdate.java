// expect: exception
// explore: not complete
import java.util.*;

/** Two threads add to the value of one entry of a map. */
public class EntryLosesAnUpdate {
  public static void main(String[] args) throws Exception {
    Map.Entry<String, Integer> entry = new AbstractMap.SimpleEntry<>("hits", 0);
    Runnable add = () -> entry.setValue(entry.getValue() + 1);
    Thread other = new Thread(add);
    other.start();
    add.run();
    other.join();
    assert entry.getValue() == 2 : "lost an update";
  }
}
