// expect: exception
// with: faults=network
// says: It fails if .*the connection to :\d+ .*after "shop" calls charged.incrementAndGet
import java.io.*;
import java.net.*;
import java.util.concurrent.atomic.*;

/** The connection breaks after the server has charged, and the client tries again. */
public class RetryChargesTwice {
  public static void main(String[] args) throws Exception {
    AtomicInteger charged = new AtomicInteger();
    ServerSocket server = new ServerSocket(0, 5, InetAddress.getLoopbackAddress());
    Thread shop = new Thread(() -> {
      while (!server.isClosed()) try (Socket peer = server.accept()) {
        peer.setSoTimeout(5_000);
        if (peer.getInputStream().read() < 0) continue;
        charged.incrementAndGet();
        peer.getOutputStream().write(1);
      } catch (IOException broken) { /* The client will try again. */ }
    }, "shop");
    shop.start();
    for (int attempt = 0; attempt < 3; attempt++) try (Socket socket = new Socket(server.getInetAddress(), server.getLocalPort())) {
      socket.setSoTimeout(10_000);
      socket.getOutputStream().write(42);
      if (socket.getInputStream().read() == 1) break;
    } catch (IOException broken) { /* Again. */ }
    server.close();
    shop.join();
    assert charged.get() <= 1 : "charged " + charged + " times";
  }
}
