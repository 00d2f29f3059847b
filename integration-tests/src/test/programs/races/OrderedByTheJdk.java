// expect: pass
// with: races=fail
import java.io.*;
import java.util.*;
import java.util.concurrent.*;

/** The JDK's own monitors order these accesses. The reader also waits under its wrapper's lock. */
public class OrderedByTheJdk {
  static int viaBytes, viaChars;

  public static void main(String[] args) throws Exception {
    PipedOutputStream bytes = new PipedOutputStream();
    PipedWriter chars = new PipedWriter();
    InputStream bytesIn = new PipedInputStream(bytes);
    BufferedReader charsIn = new BufferedReader(new PipedReader(chars));
    Map<Integer, Integer> map = Collections.synchronizedMap(new HashMap<>());
    FutureTask<Object> writer = new FutureTask<>(() -> {
      map.put(1, 1);
      viaBytes = 1;
      bytes.write(1);
      bytes.close();
      viaChars = 1;
      chars.write("a\n");
      chars.close();
      return map.put(2, 2);
    });
    new Thread(writer).start();
    synchronized (map) { for (int key : map.keySet()) assert key > 0; }
    assert bytesIn.read() == viaBytes;
    assert charsIn.readLine().length() == viaChars;
    assert map.toString().startsWith("{1=1");
    writer.get();
  }
}
