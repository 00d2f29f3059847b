// expect: pass
// runs: 5
/** The heir was initialized before its parent failed, and a call of super() initializes nothing. */
public class HeirOutlivesItsFailedParent {
  static class Base {
    static int value = fail();
  }

  static class Heir extends Base {}

  static int fail() {
    new Heir();
    throw new IllegalStateException();
  }

  public static void main(String[] args) {
    try {
      System.out.println(Base.value);
    } catch (ExceptionInInitializerError expected) {
      new Heir();
    }
  }
}
