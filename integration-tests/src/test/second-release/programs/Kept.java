import java.util.*;
import java.util.concurrent.atomic.LongAdder;

/** What the stored schedules are of. They name its lines, so it must stay exactly as it is. */
public class Kept {
  interface Sequence {
    long get();
  }

  static class Adder extends LongAdder implements Sequence {
    public long get() { return sum(); }
  }

  static boolean ready;
  static int value;

  static void beside(Runnable other, Runnable own) throws InterruptedException {
    Thread thread = new Thread(other);
    thread.start();
    own.run();
    thread.join();
  }

  public static void main(String[] args) throws InterruptedException {
    switch (args[0]) {
      case "adder" -> {
        Adder adder = new Adder();
        Sequence sequence = adder;
        beside(() -> adder.add(1), () -> { assert sequence.get() == sequence.get(); });
      }
      case "map" -> {
        Map<Integer, String> map = new HashMap<>();
        beside(() -> map.put(1, new StringBuilder("a").toString()), () -> map.put(2, "b"));
        assert map.size() == 2 && map.containsKey(1) && map.containsKey(2);
      }
      case "stale" -> beside(() -> { value = 1; ready = true; }, () -> { assert !ready || value == 1; });
      default -> {
        long start = System.nanoTime();
        beside(() -> {}, () -> { assert System.nanoTime() - start < 1_000_000; });
      }
    }
  }
}
