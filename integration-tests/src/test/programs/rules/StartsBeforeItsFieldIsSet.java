// expect: exception
// with: points=sync
/** The constructor starts a thread, which can see a final field before it is set. */
public class StartsBeforeItsFieldIsSet {
  final String name;

  StartsBeforeItsFieldIsSet(String name) {
    new Thread(this::work).start();
    this.name = name;
  }

  void work() {
    name.length();
  }

  public static void main(String[] args) {
    new StartsBeforeItsFieldIsSet("worker");
  }
}
