import java.time.Duration;
import java.util.*;
import java.util.function.*;

/** The schedule beside this file names a call by its guessed arguments, of many kinds. */
public class Registry {
  public record Key(String name, long number) {}

  private int count;

  public int add(Key key, List<Integer> values, Map<String, Double> weights, Duration life, IntUnaryOperator change, Runnable task) {
    return count = change.applyAsInt(count);
  }
}
