// expect: pass
// needs: com.github.ben-manes.caffeine:caffeine:3.2.2
// varies: yes
import java.util.*;
import java.util.concurrent.*;
import java.util.concurrent.atomic.*;

import com.github.benmanes.caffeine.cache.*;

/** A bounded cache that cleans up on the common pool. */
public class CaffeineLoadsOnce {
  public static void main(String[] args) throws Exception {
    AtomicInteger loads = new AtomicInteger();
    LoadingCache<Integer, Integer> cache = Caffeine.newBuilder().maximumSize(2).expireAfterWrite(1, TimeUnit.HOURS).build(key -> loads.incrementAndGet());
    Thread t = new Thread(() -> cache.get(0));
    t.start();
    cache.get(0);
    t.join();
    assert loads.get() == 1;
    t = new Thread(() -> { cache.get(1); cache.get(2); });
    t.start();
    cache.get(3);
    t.join();
    System.out.println(new TreeMap<>(cache.asMap()));
  }
}
