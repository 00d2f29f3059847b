// expect: pass
// outcomes: 2
// strategies: reach
import java.io.*;
import java.util.concurrent.*;

/** Either thread may be the first to read from a stream that only wraps another. */
public class OneDataStream {
  public static void main(String[] args) throws Exception {
    DataInputStream in = new DataInputStream(new ByteArrayInputStream(new byte[] {1, 2}));
    FutureTask<Byte> other = new FutureTask<>(in::readByte);
    new Thread(other).start();
    System.out.println(in.readByte() + " " + other.get());
  }
}
