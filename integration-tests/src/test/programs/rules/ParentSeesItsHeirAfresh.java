// expect: pass
// runs: 5
/** A parent's initializer runs first, and finds the heir's fields at their defaults in every run. */
public class ParentSeesItsHeirAfresh {
  static class Base {
    static int seen = Heir.value;

    static {
      Heir.given = 5;
    }
  }

  static class Heir extends Base {
    static int value = Integer.parseInt("1");
    static int given;
  }

  public static void main(String[] args) {
    new Heir();
    assert Base.seen == 0 && Heir.given == 5;
  }
}
