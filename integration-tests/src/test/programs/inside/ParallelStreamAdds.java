// expect: exception
import java.util.*;
import java.util.stream.*;

/** The workers of a parallel stream add to one list. */
public class ParallelStreamAdds {
  public static void main(String[] args) throws Exception {
    List<Integer> list = new LinkedList<>();
    IntStream.range(0, 2 * Both.ROUNDS).parallel().boxed().forEach(list::add);
    assert list.size() == 2 * Both.ROUNDS : "an element was lost";
  }
}
