// expect: exception
/** The final field is safe, and the other one is not. */
public class DoubleChecked {
  static DoubleChecked instance;
  final String name = String.valueOf(1);
  int size = 10;

  static DoubleChecked get() {
    DoubleChecked known = instance;
    if (known != null) return known;
    synchronized (DoubleChecked.class) { return instance != null ? instance : (instance = new DoubleChecked()); }
  }

  public static void main(String[] args) throws Exception {
    Runnable use = () -> { DoubleChecked it = get(); assert it.name.length() == 1 && it.size == 10 : "half built"; };
    new Thread(use).start();
    use.run();
  }
}
