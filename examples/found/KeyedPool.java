import org.apache.commons.pool2.*;
import org.apache.commons.pool2.impl.*;

/** Commons Pool: a borrower waits for ever, although the pool's only object is idle. */
public class KeyedPool extends BaseKeyedPooledObjectFactory<String, Object> {
  @Override public Object create(String key) { return new Object(); }
  @Override public PooledObject<Object> wrap(Object made) { return new DefaultPooledObject<>(made); }

  static void use(KeyedObjectPool<String, Object> pool, String key) {
    try {
      pool.returnObject(key, pool.borrowObject(key));
    } catch (Exception e) {
      throw new AssertionError(e);
    }
  }

  public static void main(String[] args) throws Exception {
    for (int round = args.length == 0 ? 1 : Integer.parseInt(args[0]); round > 0; round--) {
      GenericKeyedObjectPoolConfig<Object> config = new GenericKeyedObjectPoolConfig<>();
      config.setJmxEnabled(false);
      config.setMaxTotal(1);
      KeyedObjectPool<String, Object> pool = new GenericKeyedObjectPool<>(new KeyedPool(), config);
      Thread red = new Thread(() -> use(pool, "red"), "red");
      Thread blue = new Thread(() -> use(pool, "blue"), "blue");
      red.start();
      blue.start();
      red.join();
      blue.join();
    }
  }
}
