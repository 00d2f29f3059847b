// expect: deadlock
/** One thread needs the class while it holds the lock, and the class's initializer needs the lock. */
public class InitializerAgainstALock {
  static final Object LOCK = new Object();

  static class Config {
    static final Object VALUE;

    static {
      synchronized (LOCK) {
        VALUE = new Object();
      }
    }
  }

  public static void main(String[] args) {
    new Thread(() -> Config.VALUE.toString()).start();
    synchronized (LOCK) {
      Config.VALUE.toString();
    }
  }
}
