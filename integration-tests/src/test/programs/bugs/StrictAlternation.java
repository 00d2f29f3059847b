// expect: exception
/** Eight steps of two threads must alternate. */
public class StrictAlternation {
  public static void main(String[] args) throws Exception {
    StringBuffer order = new StringBuffer();
    Thread t = new Thread(() -> { for (int i = 0; i < 4; i++) order.append('b'); });
    t.start();
    for (int i = 0; i < 4; i++) order.append('a');
    t.join();
    assert !order.toString().equals("abababab");
  }
}
