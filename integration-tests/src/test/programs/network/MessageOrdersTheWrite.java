// expect: pass
// with: races=fail
import java.io.*;
import java.net.*;

/** What a thread has written before it sends is no race with a read after the receive. */
public class MessageOrdersTheWrite {
  static int data;

  public static void main(String[] args) throws Exception {
    try (ServerSocket server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
        Socket client = new Socket(server.getInetAddress(), server.getLocalPort()); Socket peer = server.accept()) {
      OutputStream out = client.getOutputStream();
      Thread sender = new Thread(() -> {
        data = 7;
        try { out.write(1); } catch (IOException e) { throw new UncheckedIOException(e); }
      });
      sender.start();
      peer.getInputStream().read();
      assert data == 7;
      sender.join();
    }
  }
}
