// expect: dormancy
// says: "main" at \S+ waits to receive from :\d+; the other end was last used by "server"
// runs: 3
import java.io.*;
import java.net.*;
import java.util.concurrent.*;

/** Two peers wait for each other, while a timer keeps the run going. */
public class StuckReadBesideAHeartbeat {
  static int beats;

  public static void main(String[] args) throws Exception {
    Executors.newSingleThreadScheduledExecutor().scheduleAtFixedRate(() -> beats++, 1, 1, TimeUnit.SECONDS);
    ServerSocket server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
    new Thread(() -> {
      try { server.accept().getInputStream().read(); } catch (IOException e) { throw new UncheckedIOException(e); }
    }, "server").start();
    new Socket(server.getInetAddress(), server.getLocalPort()).getInputStream().read();
  }
}
