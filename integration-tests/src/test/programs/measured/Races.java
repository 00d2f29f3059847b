import java.util.*;
import java.util.concurrent.*;

/** Programs that pass under every schedule, with and without a data race. The argument names one. */
public class Races {
  record Limits(int low, int high) {}

  static int hits, hash;
  static Limits limits;

  static int hash() {
    int known = hash;
    if (known == 0) hash = known = "text".hashCode();
    return known;
  }

  public static void main(String[] args) throws Exception {
    Map<Integer, Integer> recent = new LinkedHashMap<>(Map.of(1, 1)), lru = new LinkedHashMap<>(4, 1, true);
    Map<Integer, Integer> safe = new ConcurrentHashMap<>();
    List<Integer> vector = new Vector<>();
    lru.put(1, 1);
    lru.put(2, 2);
    Runnable work = switch (args[0]) {
      case "field" -> () -> hits++;
      case "lru" -> () -> { lru.get(1); lru.get(2); };
      case "reads" -> () -> recent.entrySet().forEach(entry -> recent.get(entry.getKey()));
      case "idioms" -> () -> limits = new Limits(hash(), limits().high());
      case "library" -> new RacyLibrary()::use;
      case "put" -> () -> safe.put(1, 1);
      case "puts" -> () -> { for (int i = 0; i < 5; i++) safe.merge(i, 1, Integer::sum); };
      case "vector" -> () -> vector.addAll(List.of(1));
      default -> throw new IllegalArgumentException(args[0]);
    };
    Thread other = new Thread(work);
    other.start();
    work.run();
    other.join();
  }

  static Limits limits() {
    Limits seen = limits;
    return seen == null ? new Limits(0, 1) : seen;
  }
}

/** The test puts it into a jar. */
class RacyLibrary {
  private final StringBuilder log = new StringBuilder();
  private int uses;

  void use() {
    uses++;
    log.setLength(0);
  }
}
