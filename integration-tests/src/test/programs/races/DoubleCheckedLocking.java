// expect: race
// with: races=fail
/** The first check is outside the lock, and the field is not volatile. */
public class DoubleCheckedLocking {
  static Object instance;

  static void get() {
    if (instance == null) synchronized (DoubleCheckedLocking.class) { if (instance == null) instance = new Object(); }
  }

  public static void main(String[] args) throws Exception {
    new Thread(DoubleCheckedLocking::get).start();
    get();
  }
}
