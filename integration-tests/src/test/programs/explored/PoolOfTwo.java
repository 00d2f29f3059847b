// outcomes: 2
// strategies: reach
import java.util.concurrent.*;

/** An executor's own code is explored too. */
public class PoolOfTwo {
  public static void main(String[] args) throws Exception {
    ExecutorService pool = Executors.newFixedThreadPool(2);
    Future<?> a = pool.submit(() -> System.out.print("a")), b = pool.submit(() -> System.out.print("b"));
    a.get(); b.get();
    pool.shutdown();
  }
}
