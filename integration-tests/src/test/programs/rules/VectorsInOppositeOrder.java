// expect: deadlock
import java.util.*;

/** Both monitors are taken inside the JDK, with the program's code in between. */
public class VectorsInOppositeOrder {
  public static void main(String[] args) throws Exception {
    Vector<Integer> a = new Vector<>(List.of(1)), b = new Vector<>(List.of(2));
    new Thread(() -> a.forEach(item -> b.contains(item))).start();
    b.forEach(item -> a.contains(item));
  }
}
