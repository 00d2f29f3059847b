// expect: exception
/** Of two hundred rounds at one site, the reader must see the 137th. */
public class OneRoundOfMany {
  static volatile int round;

  public static void main(String[] args) throws Exception {
    new Thread(() -> { for (int i = 0; i < 200; i++) round = i; }).start();
    assert round != 137;
  }
}
