// expect: pass
// runs: 2
import java.net.*;

/** A connection keeps the window that it began with, so this write returns before anyone reads. */
public class SmallBuffersSetLate {
  public static void main(String[] args) throws Exception {
    try (ServerSocket server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
        Socket client = new Socket(server.getInetAddress(), server.getLocalPort()); Socket peer = server.accept()) {
      client.setSendBufferSize(4096);
      peer.setReceiveBufferSize(4096);
      client.getOutputStream().write(new byte[60_000]);
      assert peer.getInputStream().readNBytes(60_000).length == 60_000;
    }
  }
}
