// expect: pass
// with: faults=both faults-at=18433:*.cache
// varies: yes
import java.io.*;
import java.net.*;
import java.nio.file.*;

/** One port and one file may fail. Any other that did would end the program. */
public class OnlyTheNamedPlacesFail {
  static void use(int port, String file) throws IOException {
    try (ServerSocket server = new ServerSocket(port, 1, InetAddress.getLoopbackAddress());
        Socket client = new Socket(server.getInetAddress(), port); OutputStream out = new FileOutputStream(file)) {
      client.getOutputStream().write(1);
      out.write(1);
    }
  }

  public static void main(String[] args) throws Exception {
    use(18_434, "kept.txt");
    try {
      use(18_433, "lossy.cache");
    } catch (IOException e) {
      System.out.println(e.getMessage());
    }
    assert Files.readAllBytes(Path.of("kept.txt")).length == 1;
  }
}
