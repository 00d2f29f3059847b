import java.io.*;
import java.net.*;

/** The server answers before it counts. */
public class Wired {
  static volatile int served;

  public static void main(String[] args) throws Exception {
    try (ServerSocket server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      new Thread(() -> {
        try (Socket peer = server.accept()) {
          peer.getOutputStream().write(peer.getInputStream().read());
          served++;
        } catch (IOException e) { throw new UncheckedIOException(e); }
      }, "server").start();
      Thread.sleep(10);
      try (Socket socket = new Socket(server.getInetAddress(), server.getLocalPort())) {
        socket.getOutputStream().write(1);
        socket.getInputStream().read();
        assert served == 1;
      }
    }
  }
}
