// expect: exception
// explore: not complete
import java.nio.ByteBuffer;

/** Each thread has a view of its own, and both add to the one int behind them. */
public class TwoViewsOfABuffer {
  static void add(ByteBuffer view) { view.putInt(0, view.getInt(0) + 1); }

  public static void main(String[] args) throws Exception {
    ByteBuffer first = ByteBuffer.allocateDirect(4), second = first.duplicate();
    Thread other = new Thread(() -> add(second));
    other.start();
    add(first);
    other.join();
    assert first.getInt(0) == 2 : "lost an update";
  }
}
