// expect: exception
import java.nio.*;

/** Two threads put into one ByteBuffer. */
public class BufferLosesAByte {
  public static void main(String[] args) throws Exception {
    ByteBuffer buffer = ByteBuffer.allocate(2 * Both.ROUNDS);
    Both.run(i -> buffer.put((byte) 1));
    assert buffer.position() == 2 * Both.ROUNDS : "a byte was lost";
  }
}
