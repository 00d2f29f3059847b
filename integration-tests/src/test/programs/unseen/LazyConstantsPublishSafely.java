// expect: pass
// with: races=fail
// jdk: 25
import java.util.*;
import java.util.function.*;

/** Each of these publishes what the program has computed inside the first call. */
public class LazyConstantsPublishSafely {
  public static void main(String[] args) throws Exception {
    // Reflection needs no --enable-preview.
    Class<?> stable = Class.forName("java.lang.StableValue");
    Supplier<int[]> supplier = () -> new int[] {1};
    IntFunction<int[]> byIndex = index -> new int[] {1};
    Function<String, int[]> byKey = key -> new int[] {1};
    var one = (Supplier<int[]>) stable.getMethod("supplier", Supplier.class).invoke(null, supplier);
    var list = (List<int[]>) stable.getMethod("list", int.class, IntFunction.class).invoke(null, 2, byIndex);
    var map = (Map<String, int[]>) stable.getMethod("map", Set.class, Function.class).invoke(null, Set.of("a"), byKey);
    for (Runnable use : List.<Runnable>of(
        () -> { assert one.get()[0] == 1; }, () -> { assert list.get(0)[0] == 1; }, () -> { assert map.get("a")[0] == 1; })) {
      Thread other = new Thread(use);
      other.start();
      use.run();
      other.join();
    }
  }
}
