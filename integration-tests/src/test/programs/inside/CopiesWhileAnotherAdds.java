// expect: exception
import java.util.*;

/** The JDK iterates, in a constructor, over a list that another thread adds to. */
public class CopiesWhileAnotherAdds {
  public static void main(String[] args) throws Exception {
    List<Integer> list = new ArrayList<>(List.of(1, 2));
    Both.run(i -> { list.add(i); list.remove(0); }, i -> new TreeSet<>(list));
  }
}
