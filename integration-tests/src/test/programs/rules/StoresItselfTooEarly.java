// expect: exception
// with: memory=sc
/** The object escapes through a plain write. */
public class StoresItselfTooEarly {
  static StoresItselfTooEarly latest;
  final double rate;

  StoresItselfTooEarly(double rate) {
    latest = this;
    this.rate = rate;
  }

  public static void main(String[] args) {
    new Thread(() -> {
      StoresItselfTooEarly seen = latest;
      assert seen == null || seen.rate == 0.5;
    }).start();
    new StoresItselfTooEarly(0.5);
  }
}
