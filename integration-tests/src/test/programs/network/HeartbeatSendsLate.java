// expect: pass
// runs: 3
import java.io.*;
import java.net.*;
import java.util.concurrent.*;

/** A timer that has the socket is no proof of a hang, however many turns it takes to use it. */
public class HeartbeatSendsLate {
  static int beats;

  public static void main(String[] args) throws Exception {
    try (ServerSocket server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
        Socket client = new Socket(server.getInetAddress(), server.getLocalPort()); Socket peer = server.accept()) {
      OutputStream out = peer.getOutputStream();
      ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
      timer.scheduleAtFixedRate(() -> {
        try { if (++beats == 1500) out.write(1); } catch (IOException e) { throw new UncheckedIOException(e); }
      }, 1, 1, TimeUnit.SECONDS);
      assert client.getInputStream().read() == 1;
      timer.shutdown();
    }
  }
}
