// expect: pass
// with: spurious
import java.lang.invoke.*;

/** A loop makes up for a weak compare-and-set that fails for no reason. */
public class WeakSwapInALoop {
  static final VarHandle COUNT = handle();
  static volatile long count;

  static VarHandle handle() {
    try {
      return MethodHandles.lookup().findStaticVarHandle(WeakSwapInALoop.class, "count", long.class);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }

  static void add() {
    long seen;
    do seen = count; while (!COUNT.weakCompareAndSet(seen, seen + 1));
  }

  public static void main(String[] args) throws Exception {
    Thread other = new Thread(WeakSwapInALoop::add);
    other.start();
    add();
    other.join();
    assert count == 2;
  }
}
