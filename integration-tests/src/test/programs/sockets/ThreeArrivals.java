import java.io.*;
import java.net.*;

/** Three threads send a byte each over one connection. They arrive in any of six orders. */
public class ThreeArrivals {
  public static void main(String[] args) throws Exception {
    ServerSocket server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
    OutputStream out = new Socket(server.getInetAddress(), server.getLocalPort()).getOutputStream();
    InputStream in = server.accept().getInputStream();
    for (char name = 'a'; name <= 'c'; name++) {
      char sent = name;
      new Thread(() -> {
        try { out.write(sent); } catch (IOException e) { throw new UncheckedIOException(e); }
      }).start();
    }
    System.out.println(new String(in.readNBytes(3)));
  }
}
