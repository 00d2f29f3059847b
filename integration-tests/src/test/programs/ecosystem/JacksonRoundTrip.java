// expect: pass
// needs: com.fasterxml.jackson.core:jackson-databind:2.19.0 com.fasterxml.jackson.core:jackson-core:2.19.0 com.fasterxml.jackson.core:jackson-annotations:2.19.0
import com.fasterxml.jackson.databind.ObjectMapper;
import java.util.*;
import java.util.concurrent.*;

/** Two threads are the first users of one mapper, and so fill its caches at once. */
public class JacksonRoundTrip {
  public record Order(String item, List<Integer> amounts) {}

  public static void main(String[] args) throws Exception {
    ObjectMapper mapper = new ObjectMapper();
    Order order = new Order("tea", List.of(1, 2));
    Callable<Order> trip = () -> mapper.readValue(mapper.writeValueAsString(order), Order.class);
    FutureTask<Order> other = new FutureTask<>(trip);
    new Thread(other).start();
    assert trip.call().equals(order) && other.get().equals(order);
  }
}
