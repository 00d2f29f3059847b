import java.util.*;
import java.util.concurrent.*;

/** Prints what depends on object headers, the collector and continuations. */
public class LeansOnTheJvm {
  static int count;

  public static void main(String[] args) throws Exception {
    List<Object> objects = new ArrayList<>();
    ExecutorService pool = Executors.newFixedThreadPool(2);
    for (int i = 0; i < 6; i++) {
      Object object = i % 2 == 0 ? new Object() : new StringBuffer().append(i);
      objects.add(object);
      pool.execute(() -> {
        synchronized (object) {
          System.out.print(count++ + ":" + object.hashCode() + " ");
        }
      });
    }
    pool.shutdown();
    pool.awaitTermination(1, TimeUnit.DAYS);
    Set<Object> hashed = new HashSet<>(objects);
    // Enough garbage for a collection, which moves the objects.
    for (int i = 0; i < 20; i++) objects.set(0, new byte[400_000]);
    System.out.println(hashed.stream().map(Object::hashCode).toList() + " " + hashed.containsAll(objects.subList(1, 6)));
  }
}
