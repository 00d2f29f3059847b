// expect: exception
// explore: not complete
import java.io.ByteArrayInputStream;

/** A stream reads the array that it was made of, while another thread fills that. */
public class StreamKeepsItsArray {
  public static void main(String[] args) throws Exception {
    byte[] bytes = new byte[2];
    ByteArrayInputStream in = new ByteArrayInputStream(bytes);
    Thread other = new Thread(() -> { bytes[0] = 1; bytes[1] = 1; });
    other.start();
    int first = in.read(), second = in.read();
    other.join();
    assert first == second : "read half of a change";
  }
}
