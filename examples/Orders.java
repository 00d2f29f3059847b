import java.util.*;
import java.util.concurrent.*;

/** Three customers order tea, and only two packets are in stock. */
public class Orders {
  static final Map<String, Integer> stock = new ConcurrentHashMap<>(Map.of("tea", 2));

  static boolean reserve(String item) {
    int left = stock.get(item);
    if (left == 0) return false;
    stock.put(item, left - 1);
    return true;
  }

  public static void main(String[] args) throws Exception {
    ExecutorService pool = Executors.newFixedThreadPool(2);
    List<Future<Boolean>> orders = new ArrayList<>();
    for (int i = 0; i < 3; i++) orders.add(pool.submit(() -> reserve("tea")));
    int sold = 0;
    for (Future<Boolean> order : orders) sold += order.get() ? 1 : 0;
    pool.shutdown();
    assert sold == 2 : "sold " + sold + " of 2";
  }
}
