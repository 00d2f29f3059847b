// expect: exception
// explore: not complete
import java.util.*;

/** Nothing but the map refers to the key, so its entry can go between two calls. */
public class WeakMapLosesItsKey {
  public static void main(String[] args) throws Exception {
    Map<Object, String> notes = new WeakHashMap<>();
    notes.put(new Object(), "kept");
    if (!notes.isEmpty()) notes.values().iterator().next();
  }
}
