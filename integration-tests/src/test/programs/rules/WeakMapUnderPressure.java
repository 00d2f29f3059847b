// expect: pass
// runs: 2
import java.util.Collections;
import java.util.Set;
import java.util.WeakHashMap;

/** The JVM's reference handler locks the map's queue too: with a ReentrantLock on JDK 21. */
public class WeakMapUnderPressure {
  public static void main(String[] args) {
    Set<Object> seen = Collections.newSetFromMap(new WeakHashMap<>());
    for (int i = 0; i < 600_000; i++) seen.add(new long[16]);
  }
}
