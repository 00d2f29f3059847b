// expect: exception
import java.util.stream.*;

/** The common pool's workers share an array cell. */
public class ParallelStreamRace {
  public static void main(String[] args) throws Exception {
    int[] sum = {0};
    IntStream.range(0, 16).parallel().forEach(i -> sum[0]++);
    assert sum[0] == 16;
  }
}
