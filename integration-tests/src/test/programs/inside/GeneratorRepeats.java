// expect: exception
import java.util.*;
import java.util.concurrent.*;

/** A SplittableRandom is for one thread. */
public class GeneratorRepeats {
  public static void main(String[] args) throws Exception {
    SplittableRandom random = new SplittableRandom(1);
    Set<Long> drawn = ConcurrentHashMap.newKeySet();
    Both.run(i -> { assert drawn.add(random.nextLong()) : "the same number twice"; });
  }
}
