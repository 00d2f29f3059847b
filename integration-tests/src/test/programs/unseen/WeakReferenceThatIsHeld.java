// expect: pass
// runs: 400
import java.lang.ref.*;
import java.util.*;

/** The collector clears no reference whose object a field or a live variable holds. */
public class WeakReferenceThatIsHeld {
  static Object kept = new Object();

  public static void main(String[] args) throws Exception {
    List<Object> many = new LinkedList<>();
    for (int i = 0; i < 3000; i++) many.add(new Object());
    WeakReference<Object> first = new WeakReference<>(kept), last = new WeakReference<>(many.get(1500));
    assert first.get() != null && last.get() != null;
    Reference.reachabilityFence(many);
  }
}
