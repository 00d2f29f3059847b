// expect: exception
// with: spurious
import java.util.concurrent.atomic.AtomicReference;

/** A weak compare-and-set may fail although nobody else has changed the value. */
public class WeakSwapWithNoLoop {
  public static void main(String[] args) throws Exception {
    AtomicReference<String> state = new AtomicReference<>("new");
    state.weakCompareAndSetVolatile("new", "open");
    assert state.get().equals("open") : "not opened";
  }
}
